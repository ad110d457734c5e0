// The open model with the values entered for it, and the latest word on both.
import type { Document } from "./documents";
import { Signal } from "./dom";
import type { Entry, Message, Question } from "./protocol";
import { Line, unique } from "./server";

const TYPING_PAUSE_MS = 200;

export class Session {
  /** Another model was opened. */
  readonly switched = new Signal();
  /** The text or the entries have changed, and the model still makes sense. */
  readonly changed = new Signal();
  /** Any field below has changed. */
  readonly updated = new Signal();

  entries: Entry[] = [];
  /** The last good one stays while the text has errors. */
  sheet?: Message<"sheet">;
  trouble?: Message<"errors" | "failed" | "contradiction">;
  refusal?: Message<"refused">;
  /** `waiting` until the first answer, and `refining` until the last. */
  state: "waiting" | "refining" | "ready" = "ready";
  hasFlows = false;

  private document?: Document;
  private text = "";
  private revision = unique();
  private announced = "";
  private timer?: number;
  /** What the last sheet was made from, to go back to if an entry is refused. */
  private accepted: Entry[][] = [];
  private readonly entriesByDocument = new WeakMap<Document, Entry[]>();
  private readonly line = new Line();

  get path(): string {
    return this.document?.path ?? "";
  }

  get isModel(): boolean {
    return this.document?.isModel ?? false;
  }

  /** Stays the same as long as the answers would. */
  get signature(): string {
    return JSON.stringify([this.path, this.text, this.entries]);
  }

  open(document: Document): void {
    const isOther = document !== this.document;
    if (isOther) {
      if (this.document) this.entriesByDocument.set(this.document, this.entries);
      this.document = document;
      this.entries = this.entriesByDocument.get(document) ?? [];
      this.accepted = [];
      this.sheet = this.trouble = this.refusal = undefined;
      this.hasFlows = false;
      this.announced = "";
    }
    if (document.text !== this.text) this.refusal = undefined;
    this.text = document.text;
    this.revision = unique();
    if (isOther) this.switched.emit();
    void this.ask();
  }

  edit(text: string): void {
    this.text = text;
    this.revision = unique();
    this.refusal = undefined;
    this.line.drop();
    this.state = "waiting";
    clearTimeout(this.timer);
    this.timer = window.setTimeout(() => void this.ask(), TYPING_PAUSE_MS);
    this.updated.emit();
  }

  valueOf(name: string): string {
    return this.entries.find((entry) => entry.name === name)?.value ?? "";
  }

  /** The empty value takes the entry back. */
  enter(name: string, value: string): void {
    const others = this.entries.filter((entry) => entry.name !== name);
    this.setEntries(value === "" ? others : [...others, { name, value }]);
  }

  setEntries(entries: Entry[]): void {
    this.entries = entries;
    this.refusal = undefined;
    void this.ask();
  }

  dismissRefusal(): void {
    this.refusal = undefined;
    this.updated.emit();
  }

  cancel(): void {
    this.line.cancel();
  }

  question(kind: Question["kind"], more: Partial<Question> = {}): Question {
    const names = new Set(this.sheet?.rows.map((row) => row.name));
    const entries = kind === "sheet" ? this.entries : this.entries.filter((entry) => names.has(entry.name));
    return { kind, revision: this.revision, path: this.path, text: this.text, entries, ...more };
  }

  private async ask(): Promise<void> {
    clearTimeout(this.timer);
    this.state = this.isModel ? "waiting" : "ready";
    this.updated.emit();
    if (!this.isModel) {
      this.line.drop();
      return;
    }
    if (!(await this.line.ask(this.question("sheet"), (message) => this.hear(message)))) return;
    this.state = "ready";
    this.updated.emit();
  }

  private hear(message: Message): void {
    if (message.type === "refused") {
      this.takeBack(message);
      return;
    }
    if (message.type === "sheet") {
      this.sheet = message;
      this.trouble = undefined;
      if (message.stage === "quick") this.accepted = [this.entries, ...this.accepted.slice(0, 3)];
    } else if (message.type === "errors" || message.type === "failed" || message.type === "contradiction") {
      this.trouble = message;
    }
    this.state = "refining";
    const makesSense = message.type === "sheet" || message.type === "contradiction";
    if (makesSense) this.hasFlows = message.flows;
    this.updated.emit();
    if (makesSense && this.announced !== this.signature) {
      this.announced = this.signature;
      this.changed.emit();
    }
  }

  /** The variable gets back the entry that it had before, if any. */
  private takeBack(refusal: Message<"refused">): void {
    const isRefused = (entry: Entry) => entry.name === refusal.name && entry.value === refusal.value;
    this.accepted = this.accepted.filter((entries) => !entries.some(isRefused));
    const earlier = this.accepted[0]?.filter((entry) => entry.name === refusal.name) ?? [];
    this.entries = [...this.entries.filter((entry) => entry.name !== refusal.name), ...earlier];
    this.refusal = refusal;
    void this.ask();
  }
}
