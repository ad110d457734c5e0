import { button } from "./dom";

/** Follows the system until the user chooses. */
export function themeButton(): HTMLButtonElement {
  const system = matchMedia("(prefers-color-scheme: dark)");
  const current = () => localStorage.getItem("theme") ?? (system.matches ? "dark" : "light");
  const other = () => (current() === "dark" ? "light" : "dark");
  const apply = () => {
    document.documentElement.dataset.theme = current();
    toggle.textContent = other() === "dark" ? "Dark" : "Light";
  };
  const flip = () => {
    localStorage.setItem("theme", other());
    apply();
  };
  const toggle = button("", flip, { class: "quiet", title: "Change the colours" });
  system.addEventListener("change", apply);
  apply();
  return toggle;
}
