import { html } from "./dom";

/** A line between two panes that moves by pointer or arrow keys. It sets `--split` on its parent. */
export function splitter(orientation: "vertical" | "horizontal", label: string, start: number): HTMLElement {
  const line = html("div", { role: "separator", tabindex: 0, "aria-orientation": orientation, "aria-label": label });
  let percent = start;
  const moveTo = (wanted: number) => {
    percent = Math.min(85, Math.max(15, wanted));
    line.setAttribute("aria-valuenow", percent.toFixed(0));
    line.parentElement?.style.setProperty("--split", `${percent}%`);
  };
  line.addEventListener("pointerdown", (event) => {
    line.setPointerCapture(event.pointerId);
    event.preventDefault();
  });
  line.addEventListener("pointermove", ({ pointerId, clientX, clientY }) => {
    const area = line.parentElement?.getBoundingClientRect();
    if (!area || !line.hasPointerCapture(pointerId)) return;
    moveTo(100 * (orientation === "vertical" ? (clientX - area.x) / area.width : (clientY - area.y) / area.height));
  });
  line.addEventListener("keydown", ({ key }) => {
    if (key.startsWith("Arrow")) moveTo(percent + (key === "ArrowLeft" || key === "ArrowUp" ? -5 : 5));
  });
  queueMicrotask(() => moveTo(start));
  return line;
}
