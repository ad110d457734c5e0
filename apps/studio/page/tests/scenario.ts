import { test } from "node:test";

import type { Browser } from "playwright-core";

import { type Files, launchBrowser, Studio } from "./harness";

let browser: Promise<Browser> | undefined;
let remaining = 0;

/** A test in the browser, which all such tests share and the last one closes. `model` is the file `a.sd`. */
export function scenario(name: string, model: string | Files, body: (studio: Studio) => Promise<void>): void {
  remaining++;
  void test(name, async () => {
    browser ??= launchBrowser();
    try {
      await Studio.use(await browser, typeof model === "string" ? { "a.sd": model } : model, body);
    } finally {
      if (--remaining === 0) await (await browser).close();
    }
  });
}
