import {
  forceCollide,
  forceLink,
  forceManyBody,
  forceSimulation,
  forceX,
  forceY,
  type SimulationNodeDatum,
} from "d3-force";

import { fill, html, svg } from "../dom";
import { counted } from "../numbers";
import type { Message } from "../protocol";
import type { Session } from "../session";
import { legend, Picture } from "./picture";

/** With more rules than this, their names would cover the picture. */
const MOST_LABELLED = 30;

interface Dot extends SimulationNodeDatum {
  element: SVGGElement;
}

export class Network extends Picture {
  constructor(
    session: Session,
    private readonly goToLine: (line: number) => void,
  ) {
    super("Network", session);
  }

  protected refresh(): void {
    void this.ask(this.session.question("network"), (message) => {
      if (message.type !== "network") return;
      if (message.variables.length === 0) this.explain("Nothing to draw", "The model has no open variables.");
      else this.draw(message);
    });
  }

  private draw(network: Message<"network">): void {
    const variables = network.variables.map((name): Dot => {
      const kind = this.session.valueOf(name) === "" ? "variable" : "variable entered";
      return { element: svg("g", { class: kind }, svg("circle", { r: 7 }), svg("text", { y: -12 }, name)) };
    });
    const edges: { source: Dot; target: Dot; element: SVGLineElement }[] = [];
    const rules = network.constraints.map((rule): Dot => {
      const isHere = rule.file === this.session.path;
      const element = svg(
        "g",
        { class: "rule" },
        svg("title", {}, rule.source.trim() + (rule.scope && ` (${rule.scope})`)),
        svg("rect", { x: -5, y: -5, width: 10, height: 10, rx: 2 }),
        network.constraints.length <= MOST_LABELLED &&
          svg("text", { y: 18 }, rule.name || (isHere ? `line ${rule.line}` : rule.file)),
      );
      if (isHere) element.addEventListener("click", () => this.goToLine(rule.line));
      const source = { element };
      for (const target of rule.variables.flatMap((place) => variables[place] ?? []))
        edges.push({ source, target, element: svg("line") });
      return source;
    });
    const dots = [...rules, ...variables];
    forceSimulation(dots)
      .force("edges", forceLink(edges).distance(48))
      .force("apart", forceManyBody().strength(-260))
      .force("room", forceCollide(22))
      .force("x", forceX().strength(dots.length < 40 ? 0.025 : 0.09))
      .force("y", forceY().strength(0.16))
      .stop()
      .tick(dots.length < 100 ? 300 : 120);

    for (const dot of dots) {
      dot.x = 1.45 * (dot.x ?? 0); // labels are wide
      dot.element.setAttribute("transform", `translate(${dot.x} ${dot.y ?? 0})`);
      const own = edges.filter((edge) => edge.source === dot || edge.target === dot);
      for (const type of ["pointerenter", "pointerleave"]) {
        dot.element.addEventListener(type, () => {
          for (const edge of own) edge.element.classList.toggle("lit", type === "pointerenter");
        });
      }
    }
    for (const { source, target, element } of edges) {
      [element.x1.baseVal.value, element.y1.baseVal.value] = [source.x ?? 0, source.y ?? 0];
      [element.x2.baseVal.value, element.y2.baseVal.value] = [target.x ?? 0, target.y ?? 0];
    }
    fill(this.canvas, svg("svg", {}, ...[...edges, ...dots].map((each) => each.element)));

    const part = variables.length < network.allVariables || rules.length < network.allConstraints ? "A part of " : "";
    const summary = `${part}${counted(network.allVariables, "variable")} and ${counted(network.allConstraints, "constraint")}`;
    fill(
      this.caption,
      html("span", { class: "grow" }, summary),
      legend(["variable", "variable"], ["rule", "constraint"]),
    );
    this.reset();
  }
}
