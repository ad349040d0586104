import { render } from "preact";
import { loadEngine } from "./engine/client";
import { Studio } from "./state/studio";
import { App } from "./ui/App";

const root = document.getElementById("app") as HTMLElement;

loadEngine().then(
  () => {
    root.replaceChildren();
    render(<App studio={new Studio()} />, root);
  },
  (error: unknown) => {
    root.replaceChildren();
    render(
      <p class="splash" role="alert">
        Beadwork could not start. Reload the page, or use a newer browser. ({String(error)})
      </p>,
      root,
    );
  },
);
