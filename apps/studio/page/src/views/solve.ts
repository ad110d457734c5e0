import { button, fill, html, placeholder, setAttributes } from "../dom";
import { rangeText } from "../numbers";
import type { Message } from "../protocol";
import { Line } from "../server";
import type { Session } from "../session";
import type { View } from "../tabs";
import { boundsChart } from "./bounds";
import { Run } from "./run";

const PAGE = 10;
const MOST_ROWS = 1000;
const REDRAW_MS = 100;

const PROOFS: Record<string, string | undefined> = {
  exact: "This point is a solution",
  unique: "This box holds exactly one solution",
  exists: "This box holds a solution",
  inner: "Every point of this box is a solution",
  candidate: "Neither proved nor refuted",
};

export class Solve implements View {
  readonly title = "Solve";
  readonly element = html("div", { class: "solve", id: "solve" });
  readonly tools: HTMLElement;
  private readonly status = html("div", { class: "verdict", role: "status" });
  private readonly chart = html("div", { class: "chart" });
  private readonly table = html("div", {
    class: "solutions scroll",
    tabindex: 0,
    role: "group",
    "aria-label": "Solutions",
  });
  private readonly more = button("Show more", () => this.draw(this.shown + PAGE), { class: "quiet" });
  private readonly cancelButton = button("Cancel", () => this.cancel(), { title: "Ctrl+." });
  private readonly allButton = button("Find all", () => this.start(true), { title: "Ctrl+Shift+Enter" });
  private readonly line = new Line();
  private run?: Run;
  private shown = PAGE;
  private tableState = "";

  constructor(private readonly session: Session) {
    const solve = button("Solve", () => this.start(false), { class: "primary", title: "Ctrl+Enter" });
    this.tools = html(
      "div",
      { class: "tools" },
      html("span", { class: "grow" }),
      this.cancelButton,
      this.allButton,
      solve,
    );
    this.element.append(this.status, html("div", { class: "results" }, this.chart, this.table));
    session.switched.on(() => {
      this.line.drop();
      this.run = undefined;
      solve.disabled = this.allButton.disabled = !session.isModel;
      this.draw();
    });
    session.changed.on(() => this.draw());
  }

  async start(all: boolean): Promise<void> {
    if (!this.session.isModel) return;
    const run = (this.run = new Run(this.session.signature, this.session.sheet?.objective ?? false));
    this.draw(PAGE);
    const timer = setInterval(() => this.draw(), REDRAW_MS);
    await this.line.ask(this.session.question("solve", { all }), (message) => run.hear(message));
    clearInterval(timer);
    run.running = false;
    this.draw();
  }

  cancel(): void {
    if (!this.run?.running) return;
    this.run.cancelled = true;
    this.line.cancel();
  }

  private draw(shown = this.shown): void {
    const { run } = this;
    this.shown = shown;
    this.cancelButton.hidden = !run?.running;
    this.allButton.hidden = this.session.sheet?.objective ?? false;
    this.status.hidden = !run;
    setAttributes(this.status, { "aria-busy": run?.running, "data-verdict": run?.verdict() });
    fill(this.chart, run?.optimises && boundsChart(run.moments));
    const state = run
      ? `${run.started} ${run.optimises ? run.solutions.length : Math.min(run.solutions.length, shown + 1)} ${shown}`
      : "none";
    if (state !== this.tableState) this.drawTable(run);
    this.tableState = state;
    if (!run) return;

    const remarks = [
      ...(run.result?.broken.map((name) => `given up: ${name}`) ?? []),
      ...(run.cancelled ? [] : (run.result?.notes ?? [])),
    ];
    if (run.signature !== this.session.signature) remarks.unshift("the model or its entries have changed since");
    fill(
      this.status,
      html("span", { class: "badge" }, run.verdict()),
      html("span", {}, run.facts().join(" · ")),
      remarks.length > 0 && html("span", { class: "muted remarks" }, remarks.join("; ")),
    );
  }

  /** Of an optimisation, the best solution comes first. */
  private drawTable(run?: Run): void {
    if (!run?.solutions.length) {
      fill(
        this.table,
        !run && placeholder("Solve to see solutions", "Your entries in the sheet count as constraints."),
      );
      return;
    }
    const count = run.solutions.length;
    const listed = run.optimises ? run.solutions.slice(-this.shown).reverse() : run.solutions.slice(0, this.shown);
    const cell = (value: Message<"solution">["values"][number]) =>
      typeof value === "string"
        ? html("td", {}, value)
        : html("td", { title: `[${value.join(", ")}]` }, rangeText(value));
    const row = (title: string, cells: HTMLElement[]) => html("tr", {}, html("th", { scope: "row" }, title), ...cells);
    const numbers = listed.map((_, i) => html("th", { scope: "col" }, `#${run.optimises ? count - i : i + 1}`));
    const proofs = listed.map(({ proof }) => html("td", { class: `proof ${proof}`, title: PROOFS[proof] }, proof));
    const rows = run.names.slice(0, MOST_ROWS).map((name, i) =>
      row(
        name,
        listed.map(({ values }) => cell(values[i] ?? "")),
      ),
    );
    if (run.names.length > MOST_ROWS) rows.push(row(`and ${run.names.length - MOST_ROWS} more`, []));
    const head = row("", count > listed.length ? [...numbers, html("th", {}, this.more)] : numbers);
    fill(this.table, html("table", {}, html("thead", {}, head), html("tbody", {}, row("proof", proofs), ...rows)));
  }
}
