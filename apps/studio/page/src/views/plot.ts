// The worker draws the same SVG as `solve --plot`. A gesture moves what is there, and then the new window is solved.
import { button, download, fill, html, setAttributes } from "../dom";
import type { Message, Window } from "../protocol";
import type { Session } from "../session";
import { Picture } from "./picture";

const GESTURE_PAUSE_MS = 150;

export class Plot extends Picture {
  private readonly x = html("select", { "aria-label": "Horizontal axis" });
  private readonly y = html("select", { "aria-label": "Vertical axis" });
  private drawn?: Message<"plot">;
  private window?: Window;
  private timer?: number;

  constructor(session: Session) {
    super("Plot", session);
    this.element.append(html("footer", { class: "caption axes" }, this.y, "against", this.x, this.caption));
    this.caption.className = "grow";
    new ResizeObserver(() => {
      const drawing = this.canvas.querySelector("svg")?.viewBox.baseVal;
      const { clientWidth, clientHeight } = this.canvas;
      if (drawing && clientWidth > 0 && (drawing.width !== clientWidth || drawing.height !== clientHeight))
        this.refreshSoon();
    }).observe(this.canvas);
    const save = () => {
      if (this.drawn) download("plot.svg", "image/svg+xml", this.drawn.svg);
    };
    this.tools.append(button("Export SVG", save));
    for (const axis of [this.x, this.y]) axis.addEventListener("change", () => this.reset());
    session.switched.on(() => {
      this.drawn = this.window = undefined;
      for (const axis of [this.x, this.y]) fill(axis);
    });
  }

  override zoom(factor: number, x: number, y: number): void {
    const frame = this.frame();
    if (frame) this.move(1 / factor, (x - frame.left) / frame.width, (frame.bottom - y) / frame.height, 0, 0);
  }

  override pan(dx: number, dy: number): void {
    const frame = this.frame();
    if (frame) this.move(1, 0, 0, -dx / frame.width, dy / frame.height);
  }

  override reset(): void {
    this.window = undefined;
    this.refresh();
  }

  protected refresh(): void {
    clearTimeout(this.timer);
    const reals = (this.session.sheet?.rows ?? []).filter((row) => row.kind === "real").map((row) => row.name);
    for (const [axis, other] of [
      [this.x, this.y],
      [this.y, this.x],
    ] as const) {
      const chosen = reals.includes(axis.value) ? axis.value : reals.find((name) => name !== other.value);
      if (chosen !== axis.value) this.window = undefined;
      fill(axis, ...reals.map((name) => new Option(name, name, false, name === chosen)));
      axis.disabled = reals.length < 2;
    }
    if (reals.length < 2) {
      this.line.drop();
      this.drawn = undefined;
      setAttributes(this.element, { "aria-busy": "false" });
      this.explain("Nothing to plot", "A plot shows the solutions over two real variables.");
      return;
    }
    const { clientWidth: width, clientHeight: height } = this.canvas;
    const question = this.session.question("plot", {
      x: this.x.value,
      y: this.y.value,
      window: this.window,
      width,
      height,
    });
    void this.ask(question, (message) => {
      if (message.type !== "plot") return;
      this.drawn = message;
      fill(this.canvas, new DOMParser().parseFromString(message.svg, "image/svg+xml").documentElement);
      this.caption.textContent = this.caption.title = [message.summary, ...message.notes].join("; ");
    });
  }

  private frame(): DOMRect | undefined {
    return this.canvas.querySelector(".frame")?.getBoundingClientRect();
  }

  /** Scales the window about a point and shifts it, both given as shares of its size. */
  private move(scale: number, atX: number, atY: number, byX: number, byY: number): void {
    if (!this.drawn) return;
    const along = (from: number, to: number, at: number, by: number): [number, number] => {
      const start = from + (to - from) * (at * (1 - scale) + by);
      return [start, start + (to - from) * scale];
    };
    const isUsable = ([from, to]: [number, number]) => to - from > 1e-12 * (Math.abs(to) + 1e-12) && to - from < 1e300;
    const now = this.window ?? this.drawn.window;
    const [x, y] = [along(now[0], now[1], atX, byX), along(now[2], now[3], atY, byY)];
    if (!isUsable(x) || !isUsable(y)) return;
    this.window = [...x, ...y];
    this.preview(this.drawn.window, this.window);
    this.refreshSoon();
  }

  private refreshSoon(): void {
    this.line.drop();
    setAttributes(this.element, { "aria-busy": true });
    clearTimeout(this.timer);
    this.timer = window.setTimeout(() => this.refresh(), GESTURE_PAUSE_MS);
  }

  private preview(old: Window, now: Window): void {
    const frame = this.canvas.querySelector<SVGRectElement>(".frame")?.getBBox();
    if (!frame) return;
    const [wide, high] = [now[1] - now[0], now[3] - now[2]];
    const shift = `${((old[0] - now[0]) / wide) * frame.width} ${((now[3] - old[3]) / high) * frame.height}`;
    const scale = `${(old[1] - old[0]) / wide} ${(old[3] - old[2]) / high}`;
    this.canvas.querySelector(".boxes")?.setAttribute("transform", `translate(${shift}) scale(${scale})`);
    this.canvas.querySelector(".ticks")?.setAttribute("visibility", "hidden");
  }
}
