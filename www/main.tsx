// The page's entry. It loads the engine and the site's config, restores the open jobs, and renders
// the app. The service worker comes last, so that it does not slow the first view.

import { render } from "preact";
import { readStored } from "./common/storage";
import { loadPrintersIn } from "./engine/catalogue";
import { loadEngine } from "./engine/client";
import { answerEmbedder } from "./host/embedding";
import { restoreHandover } from "./host/handover";
import { openLaunchedFiles } from "./host/launch";
import { workOffline } from "./host/updates";
import { loadConfig } from "./site/load-config";
import { site } from "./site/site";
import { AppState } from "./state/app";
import { Jobs } from "./state/jobs";
import { App } from "./ui/App";
import { Banners } from "./ui/Banners";

/**
 * The service worker downloads every file of the site, which must not hold up the view and the
 * first slice.
 */
const BEFORE_PRECACHE_MS = 1000;

const root = document.getElementById("app") as HTMLElement;

/** Resolves once the app is on the screen. */
async function start(): Promise<AppState> {
  // Settings cannot be read until both the engine and the site's locks are known.
  const engine = loadEngine();
  await Promise.all([engine, loadConfig(engine)]);
  await loadPrintersIn(readStored("settings.slice"));
  if (site.title) document.title = site.title;
  const app = new AppState(await Jobs.restored());
  const isUpdated = await restoreHandover(app);
  root.replaceChildren();
  render(
    <>
      <Banners app={app} />
      <App app={app} />
    </>,
    root,
  );
  openLaunchedFiles(app, isUpdated);
  return app;
}

const started = start();
// At once, so that no message that arrives during the start is missed.
answerEmbedder(started);
started
  .catch((error: unknown) => {
    root.replaceChildren();
    render(
      <p class="splash" role="alert">
        Beadwork could not start. Reload the page, or use a newer browser. ({String(error)})
      </p>,
      root,
    );
  })
  .then(() => {
    // The development server and beadwork.html have no service worker.
    if (import.meta.env.MODE === "production") setTimeout(workOffline, BEFORE_PRECACHE_MS);
  });
