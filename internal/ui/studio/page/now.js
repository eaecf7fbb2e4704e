// What plays now under ledseq run, what comes next, and the controls that apply to it.
/** @import {Status} from "./types.js" */
import { ThrottledCommand, command } from "./api.js";
import { percent, slider } from "./controls.js";
import { byId, formatTime, setAttr, setText } from "./dom.js";
import { describeMoment, describeNext, showName } from "./words.js";

/** @typedef {NonNullable<Status["run"]>} Run */

/** @type {Record<string, string | undefined>} */
const OVERRIDES = {
  play: "This was started by hand, and plays once.",
  stop: "The show was stopped by hand.",
  skip: "The playlist was moved by hand, and goes on from here.",
};

/** @type {(name: string, verb: string) => ReturnType<typeof slider>} */
const fader = (name, verb) => slider({ name, min: 0, max: 1, format: percent }, new ThrottledCommand(verb));

export class Now {
  #level = fader("Level", "level");
  #volume = fader("Volume", "volume");

  constructor() {
    for (const verb of ["previous", "skip", "stop", "resume", "go"]) byId(`now-${verb}`).onclick = () => command(verb);
    byId("now-unpause").onclick = () => command("pause", false);
    byId("now-blackout").onclick = () => command("blackout", "toggle");
    byId("now-level").prepend(this.#level.element);
    byId("now-volume").prepend(this.#volume.element);
  }

  /**
   * @param {Status} status
   * @param {Run} run
   * @param {boolean} hasSongs whether the folder has any
   */
  draw(status, run, hasSongs) {
    drawShow(status, run);
    drawProgress(status, run);
    drawButtons(status, run);
    this.#level.show(status.level);
    this.#volume.show(status.volume);
    byId("now-volume").hidden = !hasSongs && !status.services.some(({ name }) => name === "sound");
    setText(byId("slot-level"), describeShare(status.level, run.slot?.level));
    setText(byId("slot-volume"), describeShare(status.volume, run.slot?.volume));
    setAttr(byId("now-blackout"), "aria-pressed", status.blackout);
    setText(byId("now-blackout"), status.blackout ? "End the blackout" : "Blackout");
  }
}

/** @type {(operators: number, slots?: number) => string} */
const describeShare = (operators, slots = 1) => (slots < 1 ? `The slot has its own ${percent(slots)}, which makes ${percent(operators * slots)} in all.` : "");

/** @type {(status: Status, run: Run) => void} */
function drawShow(status, run) {
  const dark = run.until ? `Dark until ${describeMoment(run.until, status.now)}` : "Dark";
  const unplanned = !run.show && run.scheduled ? "The schedule has nothing more to play." : "";
  const name = run.show ? showName(status) : dark;
  setText(byId("now-name"), name);
  setText(byId("now-file"), run.show === name ? "" : run.show);
  setText(byId("now-next"), !run.until ? unplanned : run.show ? describeNext(status) : run.next && `Then: ${run.next}`);
  const dims = Object.keys(status.dims).length > 0;
  setText(byId("now-unusual"), [
    status.blackout && "The blackout is on, so nothing is lit.", status.level === 0 && "The level is at 0, so nothing is lit.",
    dims && "Some fixtures are dimmed, in the Studio.", status.speed !== 1 && `The speed is ${status.speed.toFixed(2)}×, in the Studio.`,
  ].filter(Boolean).join(" "));
}

/**
 * Shows the time until the show ends or the schedule cuts it, whichever comes first.
 * @type {(status: Status, run: Run) => void}
 */
function drawProgress({ time, length, speed, now }, { show, until }) {
  const turnLeft = until ? (Date.parse(until) - Date.parse(now)) / 1000 : Infinity;
  const left = Math.max(0, Math.min(((length ?? Infinity) - time) / speed, turnLeft));
  const share = time / (time + left * speed) || 0;
  byId("now-progress").hidden = !show;
  byId("now-bar").hidden = left === Infinity;
  byId("now-bar").style.setProperty("--share", String(share));
  setAttr(byId("now-bar"), "aria-valuenow", Math.round(100 * share));
  setText(byId("now-time"), formatTime(Math.floor(time)));
  setText(byId("now-left"), left === Infinity ? "" : `${formatTime(Math.ceil(left))} left`);
}

/** @type {(status: Status, run: Run) => void} */
function drawButtons({ waiting, paused, timecode, next_cue: cue }, { show, slot, override, scheduled }) {
  const hasPlaylist = (slot?.playlist.length ?? 0) > 1 && show !== "";
  byId("now-previous").hidden = !hasPlaylist;
  byId("now-skip").hidden = !hasPlaylist;
  byId("now-stop").hidden = !show;
  byId("now-unpause").hidden = !paused || (timecode?.chasing ?? false);
  byId("now-go").hidden = !waiting || paused || !cue;
  setText(byId("now-go"), `GO: ${cue}`);
  byId("override").hidden = !override;
  setText(byId("override-text"), OVERRIDES[override] ?? "");
  setText(byId("now-resume"), scheduled ? "Back to the schedule" : "Back to the show");
}
