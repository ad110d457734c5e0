// The texts that are open. Unsaved ones are also kept in the browser, so they outlive the page and the server.
import { readFile, writeFile } from "./server";

declare const EXAMPLES: Record<string, string>;
export const examples: Record<string, string> = EXAMPLES;

const MARK = "\uFEFF";

/** `file:PATH`, or `example:NAME` for one that is built in. */
export type Key = string;

export class Document {
  text = "";
  /** What is on disk, or the example as it came. */
  private original = "";
  private version = "";
  private marked = false;
  private lineEnd = "\n";

  private constructor(
    readonly key: Key,
    private readonly storage: string,
  ) {}

  static async open(key: Key, folder: string): Promise<Document> {
    const opened = new Document(key, `${folder}\n${key}`);
    const stored = localStorage.getItem(opened.storage);
    try {
      await opened.load();
    } catch (error) {
      if (stored === null) throw error;
    }
    // A draft keeps the version that it was made from, so a file that has changed since is not overwritten.
    if (stored !== null) {
      const draft = JSON.parse(stored) as { text: string; version: string };
      if (draft.text !== opened.text) Object.assign(opened, draft);
    }
    return opened;
  }

  /** The keys of the texts with unsaved changes. */
  static drafts(folder: string): Key[] {
    const stored = Object.keys(localStorage).filter((name) => name.startsWith(`${folder}\n`));
    return stored.map((name) => name.slice(folder.length + 1));
  }

  get path(): string {
    return this.key.slice(this.key.indexOf(":") + 1);
  }

  get isExample(): boolean {
    return this.key.startsWith("example:");
  }

  get isModel(): boolean {
    return !/\.(csv|json)$/i.test(this.path);
  }

  get unsaved(): boolean {
    return this.text !== this.original;
  }

  /** Returns false if the browser has no room for the draft. */
  edit(text: string): boolean {
    this.text = text;
    try {
      if (this.unsaved) localStorage.setItem(this.storage, JSON.stringify({ text, version: this.version }));
      else localStorage.removeItem(this.storage);
      return true;
    } catch {
      return false;
    }
  }

  async revert(): Promise<void> {
    await this.load();
    this.edit(this.text);
  }

  /** Follows the disk, unless that would lose an edit. */
  async refresh(): Promise<void> {
    if (this.isExample) return;
    const file = await readFile(this.path);
    if (!this.unsaved && file.version !== this.version) this.take(file.content, file.version);
  }

  async save(overwrite = false): Promise<void> {
    const text = this.text;
    const version = overwrite ? (await readFile(this.path)).version : this.version;
    this.version = await writeFile(this.path, (this.marked ? MARK : "") + text.replaceAll("\n", this.lineEnd), version);
    this.original = text;
    this.edit(this.text);
  }

  /** Drops the draft, once its text is safe elsewhere. */
  forgetEdits(): void {
    this.edit(this.original);
  }

  private async load(): Promise<void> {
    const file = this.isExample ? { content: examples[this.path] ?? "", version: "" } : await readFile(this.path);
    this.take(file.content, file.version);
  }

  private take(content: string, version: string): void {
    this.marked = content.startsWith(MARK);
    this.lineEnd = content.includes("\r\n") ? "\r\n" : "\n";
    this.text = this.original = content.slice(this.marked ? 1 : 0).replace(/\r\n?/g, "\n");
    this.version = version;
  }
}
