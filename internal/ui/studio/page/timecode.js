// The desk's reading of the rig's timecode, with the switch that takes the show over from it.
/** @import {Status} from "./types.js" */
import { command } from "./api.js";
import { button, make, setAttr, setText } from "./dom.js";

export class Timecode {
  #label = make("strong", "");
  #state = make("span", "hint");
  #chase = Object.assign(button("", () => command("chase", "toggle"), "Chase ", make("kbd", "", "C")), {
    id: "chase",
    title: "Keep the show to timecode, or take it over (C)",
  });
  element = Object.assign(make("div", "row", this.#chase, this.#label, this.#state), { id: "timecode", hidden: true });

  /** @param {Status} status */
  setStatus({ timecode }) {
    this.element.hidden = !timecode;
    if (!timecode) return;
    const { from, state, label, fps, chase } = timecode;
    setAttr(this.element, "data-state", state);
    setAttr(this.#chase, "aria-pressed", chase);
    setText(this.#label, label || "--:--:--:--");
    setText(this.#state, label ? `${state}, ${Number(fps.toFixed(3))} fps` : `${state} for ${from}`);
  }
}
