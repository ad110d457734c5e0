import { button, html } from "./dom";
import { Editor } from "./editor/editor";
import { listenForKeys, showKeys } from "./keys";
import { Session } from "./session";
import { Dialog } from "./sheet/dialog";
import { Notices } from "./sheet/notices";
import { Sheet } from "./sheet/sheet";
import { splitter } from "./splitter";
import { Tabs } from "./tabs";
import { themeButton } from "./theme";
import { Network } from "./views/network";
import { Plot } from "./views/plot";
import { Solve } from "./views/solve";
import { Tree } from "./views/tree";
import { Workspace } from "./workspace";

const workspace = new Workspace();
const session = new Session();
const editor = new Editor((text) => {
  workspace.edit(text);
  session.edit(text);
});
const notices = new Notices(session, editor, workspace);
const dialog = new Dialog(session);
const solve = new Solve(session);
const upper = new Tabs([new Sheet(session), dialog]);
const lower = new Tabs([
  solve,
  new Plot(session),
  new Network(session, (line) => editor.goTo(line)),
  new Tree(session),
]);

workspace.opened.on(() => {
  if (!workspace.current) return;
  editor.show(workspace.current);
  session.open(workspace.current);
});
session.updated.on(() => upper.offer(dialog, session.hasFlows));
addEventListener("focus", () => void workspace.refresh());
listenForKeys({
  save: () => workspace.save(),
  solve: (all) => {
    lower.select(solve);
    void solve.start(all);
  },
  cancel: () => {
    solve.cancel();
    session.cancel();
  },
});

const brand = html(
  "h1",
  { class: "bar" },
  html("img", { src: "icon.svg", alt: "" }),
  "subdef",
  html("span", {}, "studio"),
);
const footer = html("footer", {}, button("Keys", showKeys, { class: "quiet" }), themeButton());
document.body.append(
  html("aside", {}, brand, workspace.list, footer),
  html(
    "main",
    {},
    html("section", { "aria-label": "Text" }, workspace.bar, editor.element),
    splitter("vertical", "Width of the text", 45),
    html(
      "div",
      { class: "stack" },
      html("section", { id: "upper", "aria-label": "Variables" }, upper.bar, upper.body, notices.element),
      splitter("horizontal", "Height of the sheet", 55),
      html("section", { id: "lower", "aria-label": "Views" }, lower.bar, lower.body),
    ),
  ),
);
void workspace.start();
