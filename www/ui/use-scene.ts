// Hooks that join a canvas to the 3D view. `useScene` owns the WebGL context: it loads the drawing
// code when it is needed, and starts afresh when the browser takes the context away.

import type { ReadonlySignal } from "@preact/signals";
import type { RefObject } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type { Workspace } from "../state/workspace";
import type { Scene } from "../view/scene";

/** Why a canvas shows nothing. */
export type ViewProblem = "no WebGL2" | "not loaded" | "lost";

export interface View {
  /**
   * For the canvas. A new `key` gives a new one, because a canvas keeps its context even when that
   * is lost.
   */
  canvas: { ref: RefObject<HTMLCanvasElement | null>; key: number };
  scene?: Scene;
  problem?: ViewProblem;
  retry(): void;
}

/**
 * Shows a workspace in a canvas. The code that draws is most of the page's, so it loads only once
 * it `isNeeded`.
 */
export function useScene(workspace: ReadonlySignal<Workspace>, isNeeded = true): View {
  const ref = useRef<HTMLCanvasElement>(null);
  const [key, setKey] = useState(0);
  const [shown, setShown] = useState<Pick<View, "scene" | "problem">>({});
  const wasNeeded = useRef(false);
  wasNeeded.current ||= isNeeded;
  const retry = (): void => setKey(key + 1);

  useEffect(() => {
    const canvas = ref.current as HTMLCanvasElement;
    const unmounted = new AbortController();
    const context = canvas.getContext("webgl2", { antialias: true });
    setShown(context ? {} : { problem: key > 0 ? "lost" : "no WebGL2" });
    if (!context) return undefined;
    const onLost = (event: Event): void => {
      // This asks the browser to restore the context.
      event.preventDefault();
      setShown({ problem: "lost" });
    };
    canvas.addEventListener("webglcontextlost", onLost, { signal: unmounted.signal });
    canvas.addEventListener("webglcontextrestored", retry, { signal: unmounted.signal });

    let scene: Scene | undefined;
    const show = async (): Promise<void> => {
      const { Scene } = await import("../view/scene");
      if (unmounted.signal.aborted || context.isContextLost()) return;
      scene = new Scene(context, workspace);
      setShown({ scene });
    };
    if (wasNeeded.current)
      show().catch(() => setShown({ problem: context.isContextLost() ? "lost" : "not loaded" }));
    return () => {
      unmounted.abort();
      scene?.release();
      // A page has only a few contexts.
      if (!canvas.isConnected || scene) context.getExtension("WEBGL_lose_context")?.loseContext();
    };
  }, [workspace, key, wasNeeded.current]);
  return { canvas: { ref, key }, ...shown, retry };
}

/** Keeps the print from under the legend and the layer slider, while it `hasCards`. */
export function useClearOfCards(scene: Scene | undefined, hasCards: boolean): void {
  useEffect(() => {
    const frame = scene?.stage.canvas.parentElement;
    const legend = frame?.querySelector<HTMLElement>(".legend");
    const slider = frame?.querySelector<HTMLElement>(".layer-slider");
    if (!scene || !frame || !hasCards || !legend || !slider) return undefined;
    const sizes = new ResizeObserver(() => {
      // A legend that takes most of a small view is only opened for a moment.
      const isBeside = legend.hasAttribute("open") && legend.offsetWidth < frame.clientWidth / 2;
      scene.stage.setCovered({
        left: isBeside ? legend.offsetLeft + legend.offsetWidth : 0,
        right: frame.clientWidth - slider.offsetLeft,
      });
    });
    for (const element of [frame, legend]) sizes.observe(element);
    return () => {
      sizes.disconnect();
      scene.stage.setCovered({ left: 0, right: 0 });
    };
  }, [scene, hasCards]);
}
