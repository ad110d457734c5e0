import assert from "node:assert/strict";

import { scenario } from "./scenario";

const SUM = "var a, b, c: real in [0, 10];\nrule total: a + b + c = 12;\nvar free: bool;\nrule order: a <= b;";

scenario("entries shrink the others, and are taken back in any order", SUM, async (studio) => {
  await studio.enter("c", "8");
  await studio.seesValue("c", "8");
  await studio.enter("b", "3..3.5");
  await studio.seesValue("a", "0.5 … 1");
  assert.match(await studio.download("Export CSV"), /^variable,lower,upper,values\r\na,0\.5,1,.*\r\nb,3,3\.5,/);
  await studio.button("Take back c").click();
  await studio.seesValue("a", "0 … 3.5");
  await studio.seesValue("b", "3 … 3.5");
  await studio.enter("b", "");
  await studio.seesValue("c", "0 … 10");
});

scenario(
  "chips choose values and members, and objects are a tree",
  "enum Colour { red, green }\nclass Lamp { var colour: Colour; var watts: int in 1..3; colour = red -> watts = 1; }\n" +
    "var lamps: array[1..2] of Lamp;\nvar team: set of 1..3;\n1 in team -> not (2 in team);",
  async (studio) => {
    const first = "details[data-group=lamps] > details[data-group='lamps[1]']";
    await studio.page.locator(first).getByRole("button", { name: "3", exact: true }).click();
    await studio.sees(`${first} .chip.gone`, "red");
    await studio.page.locator(`${first} .chip[aria-pressed=true]`).click();
    await studio.sees(`${first} .chip:not(.gone)`, "red");
    await studio.row("team").getByRole("button", { name: "1", exact: true }).click();
    await studio.sees("[data-name=team] .chip.gone", "2");
    await studio.sees("[data-name=team] .chip:not(.gone)", "3");
  },
);

scenario("an impossible entry is refused, and its conflict is marked", SUM, async (studio) => {
  await studio.enter("b", "3");
  await studio.enter("a", "1");
  await studio.seesValue("c", "8");
  await studio.enter("a", "5");
  await studio.sees(".notice.refused", /a = 5 was refused.*b = 3/);
  await studio.settled();
  assert.deepEqual(await studio.page.locator(".conflict-line").allTextContents(), ["rule order: a <= b;"]);
  assert.equal(await studio.row("a").locator("input").inputValue(), "1");
  await studio.enter("a", "many");
  await studio.sees(".notice.refused", "is not a number");
  await studio.enter("a", "2");
  await studio.seesValue("c", "7");
  assert.equal(await studio.page.locator(".conflict-line, .notice").count(), 0);
});

scenario(
  "what only a search can refute is refused too",
  "var a, b, c: int in 1..2;\nvar apart: bool;\napart -> a != b;\napart -> b != c;\napart -> a != c;",
  async (studio) => {
    await studio.enter("apart", "true");
    await studio.sees(".notice.refused", /line 3.*line 4.*line 5/);
    await studio.write("var k: int in 1..9;\nk > 5;\nk < 3;");
    await studio.sees(".notice.contradiction", /line 2.*line 3/);
  },
);

scenario(
  "flows are a dialog that marks what is derived",
  "var width: real initially 4;\nvar height: real initially 3;\nvar area: real;\n" +
    "flow size { area = width * height; }\nflow square priority 1 { width = height; }",
  async (studio) => {
    const field = (name: string) => studio.page.getByLabel(name, { exact: true });
    const values = async () => {
      await studio.sees("#dialog[aria-busy=false]");
      return Promise.all(["width", "height", "area"].map((name) => field(name).inputValue()));
    };
    const derived = () => studio.page.locator(".field.derived .name").allTextContents();
    assert.deepEqual(await values(), ["4", "4", "16"]);
    assert.deepEqual(await derived(), ["height", "area"]);
    await field("Flow square").uncheck();
    await field("area").fill("10");
    await field("area").press("Enter");
    assert.deepEqual(await values(), ["4", "2.5", "10"]);
    assert.deepEqual(await derived(), ["height"]);
    await field("width").fill("wide");
    await field("width").press("Enter");
    assert.deepEqual(await values(), ["4", "2.5", "10"]);
    await studio.sees(".problem", "is not a number");
  },
);

scenario("the keyboard alone will do", SUM, async (studio) => {
  const press = async (...keys: string[]) => {
    for (const key of keys) await studio.page.keyboard.press(key);
  };
  await studio.settled();
  await press("Alt+3", "2", "ArrowDown", "4", "Enter");
  await studio.seesValue("c", "6");
  await press("ControlOrMeta+Enter");
  await studio.sees(".verdict", "Solved");
  await press("Alt+4", "ArrowLeft");
  await studio.sees("#tree circle");
  await press("Alt+1", "ArrowDown", "Enter");
  await studio.sees("#file-state", "Example");
});
