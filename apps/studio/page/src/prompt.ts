import { button, html } from "./dom";

/** Shows a modal box, and resolves once it is closed to the choice that closed it. */
export function choose(title: string, body: Node | string, choices: string[]): Promise<string | undefined> {
  const box = html("dialog", { "aria-label": title });
  const buttons = choices.map((choice) => button(choice, () => box.close(choice)));
  const close = button(choices.length > 0 ? "Cancel" : "Close", () => box.close(), { autofocus: true });
  box.append(html("h2", {}, title), html("div", {}, body), html("footer", {}, close, ...buttons));
  document.body.append(box);
  box.showModal();
  return new Promise((resolve) => {
    box.addEventListener("close", () => {
      box.remove();
      resolve(box.returnValue || undefined);
    });
  });
}

/** Asks for a file's name until `use` takes it, which throws the reason if it does not. */
export function askForName(title: string, suggestion: string, use: (name: string) => Promise<void>): void {
  const input = html("input", { "aria-label": "File name", value: suggestion, spellcheck: "false", required: true });
  const problem = html("p", { class: "problem", role: "alert" });
  const box = html("dialog", { "aria-label": title });
  const cancel = button("Cancel", () => box.close());
  const footer = html("footer", {}, cancel, html("button", { class: "primary" }, "Save"));
  const form = html("form", {}, html("h2", {}, title), input, problem, footer);
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const name = input.value.trim();
    use(/\.\w+$/.test(name) ? name : `${name}.sd`).then(
      () => box.close(),
      (error: unknown) => (problem.textContent = error instanceof Error ? error.message : ""),
    );
  });
  box.addEventListener("close", () => box.remove());
  box.append(form);
  document.body.append(box);
  box.showModal();
  input.setSelectionRange(0, suggestion.lastIndexOf("."));
}
