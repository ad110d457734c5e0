/** What a wheel, a drag or a key asks of a picture. Places and distances are in pixels of the screen. */
export interface Movable {
  zoom(factor: number, x: number, y: number): void;
  pan(dx: number, dy: number): void;
  reset(): void;
}

const STEPS: Record<string, [number, number] | undefined> = {
  ArrowLeft: [40, 0],
  ArrowRight: [-40, 0],
  ArrowUp: [0, 40],
  ArrowDown: [0, -40],
};

export function zoomAtCentre(element: HTMLElement, picture: Movable, factor: number): void {
  const { x, y, width, height } = element.getBoundingClientRect();
  picture.zoom(factor, x + width / 2, y + height / 2);
}

export function listenForGestures(element: HTMLElement, picture: Movable): void {
  const onWheel = (event: WheelEvent) => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    picture.zoom(Math.exp(-Math.max(-200, Math.min(200, pixels)) / 400), event.clientX, event.clientY);
  };
  element.addEventListener("wheel", onWheel, { passive: false });

  let last: PointerEvent | undefined;
  element.addEventListener("pointerdown", (event) => (last = event));
  element.addEventListener("pointermove", (event) => {
    if (event.buttons !== 1) last = undefined;
    if (!last) return;
    const [dx, dy] = [event.clientX - last.clientX, event.clientY - last.clientY];
    if (!element.hasPointerCapture(event.pointerId) && Math.hypot(dx, dy) < 4) return; // it may yet be a click
    element.setPointerCapture(event.pointerId);
    picture.pan(dx, dy);
    last = event;
  });

  element.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const step = STEPS[event.key];
    if (step) picture.pan(...step);
    else if ("+=-".includes(event.key)) zoomAtCentre(element, picture, event.key === "-" ? 0.5 : 2);
    else if (event.key === "0") picture.reset();
    else return;
    event.preventDefault();
  });
}
