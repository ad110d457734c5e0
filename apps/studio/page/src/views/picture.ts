import { button, fill, html, placeholder, setAttributes } from "../dom";
import { type Message, problemOf, type Question } from "../protocol";
import { Line } from "../server";
import type { Session } from "../session";
import type { View } from "../tabs";
import { listenForGestures, type Movable, zoomAtCentre } from "./gestures";

/** A drawing that follows the model while it is visible, and can be moved and zoomed. */
export abstract class Picture implements View, Movable {
  readonly element: HTMLElement;
  readonly tools = html("div", { class: "tools" });
  protected readonly canvas: HTMLElement;
  protected readonly caption = html("div", { class: "caption", role: "status" });
  protected readonly line = new Line();
  private visible = false;
  private outdated = false;

  constructor(
    readonly title: string,
    protected readonly session: Session,
  ) {
    const label = `${title}. Arrow keys move it, plus and minus zoom, and 0 shows all.`;
    this.canvas = html("div", { class: "canvas", tabindex: 0, role: "group", "aria-label": label });
    this.element = html("div", { class: "picture", id: title.toLowerCase() }, this.canvas, this.caption);
    listenForGestures(this.canvas, this);
    this.tools.append(
      html("span", { class: "grow" }),
      button("−", () => zoomAtCentre(this.canvas, this, 0.5), { class: "icon", "aria-label": "Zoom out" }),
      button("+", () => zoomAtCentre(this.canvas, this, 2), { class: "icon", "aria-label": "Zoom in" }),
      button("Fit", () => this.reset()),
    );
    session.switched.on(() => {
      this.line.drop();
      this.outdated = false;
      fill(this.canvas);
      fill(this.caption);
    });
    session.changed.on(() => {
      this.outdated = true;
      this.setVisible(this.visible);
    });
  }

  setVisible(visible: boolean): void {
    this.visible = visible;
    if (!visible || !this.outdated) return;
    this.outdated = false;
    this.refresh();
  }

  /** These three move the SVG element on the canvas, by its view box. */
  zoom(factor: number, x: number, y: number): void {
    const drawing = this.canvas.querySelector("svg");
    if (!drawing) return;
    const box = drawing.viewBox.baseVal;
    const fixed = new DOMPoint(x, y).matrixTransform(drawing.getScreenCTM()?.inverse());
    const [left, top] = [fixed.x + (box.x - fixed.x) / factor, fixed.y + (box.y - fixed.y) / factor];
    Object.assign(box, { x: left, y: top, width: box.width / factor, height: box.height / factor });
  }

  pan(dx: number, dy: number): void {
    const drawing = this.canvas.querySelector("svg");
    const scale = drawing?.getScreenCTM()?.a;
    if (!drawing || !scale) return;
    drawing.viewBox.baseVal.x -= dx / scale;
    drawing.viewBox.baseVal.y -= dy / scale;
  }

  reset(): void {
    const drawing = this.canvas.querySelector("svg");
    if (!drawing) return;
    const { x, y, width, height } = drawing.getBBox();
    // A small drawing keeps its natural size.
    const wide = Math.max(width + 32, this.canvas.clientWidth);
    const high = Math.max(height + 32, this.canvas.clientHeight);
    setAttributes(drawing, { viewBox: `${x + (width - wide) / 2} ${y + (height - high) / 2} ${wide} ${high}` });
  }

  protected abstract refresh(): void;

  protected explain(title: string, detail?: string): void {
    fill(this.canvas, placeholder(title, detail));
    fill(this.caption);
  }

  protected async ask(question: Question, draw: (message: Message) => void): Promise<void> {
    setAttributes(this.element, { "aria-busy": true });
    const answered = await this.line.ask(question, (message) => {
      this.outdated ||= !this.visible; // nothing can be measured while it is hidden
      const problem = problemOf(message);
      if (problem === undefined) draw(message);
      else this.explain("Nothing to draw", problem);
    });
    if (answered) setAttributes(this.element, { "aria-busy": "false" });
  }
}

export function legend(...entries: [kind: string, meaning: string][]): HTMLElement {
  const keys = entries.map(([kind, meaning]) => html("span", {}, html("i", { class: `key ${kind}` }), meaning));
  return html("span", { class: "legend" }, ...keys);
}
