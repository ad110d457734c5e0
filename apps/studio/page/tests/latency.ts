// Measures the time from an entry in a sheet of 200 variables until the frame that shows its consequences.
import { launchBrowser, Studio } from "./harness";

const MODEL = `
var level: array[1..100] of real in [0, 1000];
var pumps: array[1..100] of int in 1..6;
for i in 1..99 { level[i + 1] = level[i] + sqrt(pumps[i]); pumps[i] != pumps[i + 1]; }`;

async function timeEntry(value: number): Promise<number> {
  const input = document.querySelector<HTMLInputElement>(".row input");
  const last = document.querySelector('[data-name="level[100]"] .value');
  if (!input || !last) throw new Error("the sheet is missing");
  const changed = new Promise((resolve) => new MutationObserver(resolve).observe(last, { childList: true }));
  const start = performance.now();
  input.value = String(value);
  input.dispatchEvent(new Event("input"));
  input.dispatchEvent(new KeyboardEvent("keydown", { key: "Enter" }));
  await changed;
  await new Promise(requestAnimationFrame);
  return performance.now() - start;
}

const browser = await launchBrowser();
await Studio.use(browser, { "a.sd": MODEL }, async (studio) => {
  const times: number[] = [];
  for (let value = 1; value <= 21; value++) {
    await studio.settled();
    times.push(await studio.page.evaluate(timeEntry, 10 * value));
  }
  const [least, median, most] = [0, 10, 20].map((rank) => times.sort((a, b) => a - b)[rank]?.toFixed(0));
  console.log(`200 variables, 21 entries: least ${least ?? ""} ms, median ${median ?? ""} ms, most ${most ?? ""} ms`);
});
await browser.close();
