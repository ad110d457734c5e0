import { fill, html, svg } from "../dom";
import { counted } from "../numbers";
import type { Message } from "../protocol";
import type { Session } from "../session";
import { legend, Picture } from "./picture";

/** Depth runs to the right and each leaf has a line of its own, so that decisions can be read. */
const LINE_HEIGHT = 26;
const LETTER_WIDTH = 6.7;

interface Placed {
  x: number;
  y: number;
  depth: number;
  parent?: Placed;
  children: Placed[];
  node: Message<"tree">["nodes"][number];
}

function place(nodes: Message<"tree">["nodes"]): Placed[] {
  const all: Placed[] = [];
  const widths = [0];
  for (const node of nodes) {
    const parent = all[node.parent];
    const placed: Placed = { x: 0, y: 0, depth: parent ? parent.depth + 1 : 0, parent, children: [], node };
    parent?.children.push(placed);
    all.push(placed);
    widths[placed.depth] = Math.max(widths[placed.depth] ?? 0, node.decision.length * LETTER_WIDTH + 30);
  }
  let line = 0;
  for (const waiting = all.slice(0, 1); waiting.length > 0;) {
    for (const next of waiting.splice(-1)) {
      next.x = (next.parent?.x ?? 0) + (widths[next.depth] ?? 0);
      next.y = line * LINE_HEIGHT;
      if (next.children.length === 0) line++;
      waiting.push(...[...next.children].reverse());
    }
  }
  return all;
}

export class Tree extends Picture {
  private readonly all = html("input", { type: "checkbox" });

  constructor(session: Session) {
    super("Tree", session);
    this.tools.prepend(html("label", { class: "check" }, this.all, "For all solutions"));
    this.all.addEventListener("change", () => this.refresh());
  }

  protected refresh(): void {
    void this.ask(this.session.question("tree", { all: this.all.checked }), (message) => {
      if (message.type === "tree") this.draw(message);
    });
  }

  private draw({ nodes, whole }: Message<"tree">): void {
    const placed = place(nodes);
    const edges = placed.map(({ x, y, parent }) => (parent ? `M${parent.x} ${parent.y}V${y}H${x}` : ""));
    const dots = placed.map(({ x, y, node, children }) =>
      svg(
        "g",
        { class: node.outcome, transform: `translate(${x} ${y})` },
        svg("circle", { r: node.outcome === "open" && children.length > 0 ? 3.5 : 5.5 }),
        svg("text", { x: -9, y: -5 }, node.decision),
      ),
    );
    fill(this.canvas, svg("svg", {}, svg("path", { d: edges.join("") }), ...dots));
    const size = nodes.length === 1 && whole ? "No decision was needed" : counted(nodes.length, "node");
    fill(
      this.caption,
      html("span", { class: "grow" }, whole ? size : `The first ${size} of a longer search`),
      legend(["solution", "solution"], ["failed", "dead end"], ["open", "open"]),
    );
    this.reset();
    // A large tree starts at its root, at a size that can be read.
    const box = this.canvas.querySelector("svg")?.viewBox.baseVal;
    const [width, height] = [this.canvas.clientWidth * 1.25, this.canvas.clientHeight * 1.25];
    if (box && Math.max(box.width / width, box.height / height) > 1.2)
      Object.assign(box, { x: 0, y: -36, width, height });
  }
}
