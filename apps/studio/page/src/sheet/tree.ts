import { html } from "../dom";

/** Nests elements under the objects and arrays that their names, such as `frame.legs[2].x`, go through. */
export function nest(names: string[], make: (name: string, label: string) => HTMLElement): DocumentFragment {
  const root = document.createDocumentFragment();
  const groups = new Map<string, HTMLElement>();
  for (const name of names) {
    let parent: ParentNode = root;
    let depth = 0;
    let labelStart = 0;
    for (const step of name.matchAll(/\.|\[[^\]]*\]/g)) {
      const path = name.slice(0, step.index);
      let group = groups.get(path);
      if (!group) {
        const summary = html("summary", { style: `--depth: ${depth}` }, path.slice(labelStart));
        parent.append((group = html("details", { open: true, "data-group": path }, summary)));
        groups.set(path, group);
      }
      parent = group;
      depth++;
      if (step[0] === ".") labelStart = step.index + 1;
    }
    const element = make(name, name.slice(labelStart));
    element.style.setProperty("--depth", String(depth));
    parent.append(element);
  }
  return root;
}
