import assert from "node:assert/strict";
import { chmodSync, readdirSync, statSync, writeFileSync } from "node:fs";

import { scenario } from "./scenario";

const MODEL = "var x: int in 0..100;";

scenario("text is highlighted, and errors are marked as it is typed", MODEL, async (studio) => {
  await studio.sees(".cm-line .keyword", "var");
  await studio.write("var width: int in 0..100;\n/* 𝑥 */ widht >= 40;");
  await studio.sees(".cm-lintRange-error", /^widht$/);
  await studio.sees(".notice.errors", /line 2.*did you mean 'width'/);
  await studio.write("var width: int in 0..100;\nwidth >= 40;");
  await studio.seesValue("width", "40 … 100");
  assert.equal(await studio.page.locator(".cm-lintRange-error, .notice").count(), 0);
});

scenario("saving replaces the file, with its mode and line ends", `\uFEFF${MODEL}\r\n`, async (studio) => {
  const { server } = studio;
  chmodSync(server.path("a.sd"), 0o640);
  const before = statSync(server.path("a.sd"));
  await studio.write("var длина: bool;\n");
  await studio.sees("#file-state", /^Unsaved/);
  await studio.page.keyboard.press("ControlOrMeta+s");
  await studio.sees("#file-state", /^Saved/);
  assert.equal(server.read("a.sd"), "\uFEFFvar длина: bool;\r\n");
  const after = statSync(server.path("a.sd"));
  assert.notEqual(after.ino, before.ino, "the file is never written in place");
  assert.equal(after.mode, before.mode);
  assert.deepEqual(readdirSync(server.folder), ["a.sd"]);
});

scenario("a file that changed on disk is overwritten only on request", MODEL, async (studio) => {
  await studio.write("// mine");
  writeFileSync(studio.server.path("a.sd"), "// theirs");
  await studio.page.reload();
  await studio.sees(".cm-line", "// mine");
  await studio.button("Save").click();
  await studio.sees("dialog", "has changed on disk");
  assert.equal(studio.server.read("a.sd"), "// theirs");
  await studio.button("Overwrite").click();
  await studio.sees("#file-state", /^Saved/);
  assert.equal(studio.server.read("a.sd"), "// mine");
});

scenario(
  "an example is saved under a name that is free",
  { "a.sd": MODEL, "more/b c+d.sd": "var other: bool;" },
  async (studio) => {
    await studio.button("more/b c+d.sd").click();
    await studio.row("other").waitFor();
    await studio.button("tables").click();
    await studio.button("Copy it into the folder").click();
    await studio.row("motor").waitFor();
    await studio.button("Save").click();
    const name = studio.page.getByLabel("File name");
    await name.fill("a.sd");
    await name.press("Enter");
    await studio.sees("dialog .problem", "exists already");
    await name.fill("conveyor");
    await name.press("Enter");
    await studio.sees(".item[aria-current]", "conveyor.sd");
    assert.equal(studio.server.read("a.sd"), MODEL);
    assert.match(studio.server.read("conveyor.sd"), /table Motor/);
  },
);
