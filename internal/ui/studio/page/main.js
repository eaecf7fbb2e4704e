// Wires the server's news to the panels.
/** @import {Rig, Show, Status} from "./types.js" */
import { Follower, json, request } from "./api.js";
import { Desk } from "./desk.js";
import { byId, clock, counted, say } from "./dom.js";
import { Files } from "./files.js";
import { Health } from "./health.js";
import { listenForKeys } from "./keys.js";
import { connect } from "./live.js";
import { enableSplit } from "./split.js";
import { Timeline } from "./timeline.js";
import { View } from "./view.js";

const files = new Files();
const view = new View();
const desk = new Desk();
const timeline = new Timeline((place) => files.reveal(place, false));
const health = new Health();

let shows = 0;
/** @type {number | null} changes with each version of a show that has music */
let song = null;

const followers = {
  show: new Follower(async () => {
    /** @type {Show} */
    const show = await json("GET", "show");
    for (const panel of [desk, timeline, health]) panel.setShow(show);
    song = show.audio && ++shows;
  }),
  waveform: new Follower(async () => {
    const asked = song;
    const peaks = await (await request("GET", "waveform")).arrayBuffer();
    if (asked === song) timeline.setWaveform(peaks);
  }),
  rig: new Follower(async () => {
    /** @type {Rig} */
    const rig = await json("GET", "rig");
    view.setRig(rig, new Float32Array(await (await request("GET", "rig/points")).arrayBuffer()));
  }),
  files: new Follower(() => files.refresh()),
};

/** @param {Status} status */
function showHeader(status) {
  const title = status.title || "Untitled show";
  say(byId("title"), title);
  if (document.title !== `${title} · ledseq`) document.title = `${title} · ledseq`;
  say(byId("time"), clock(status.time, 1));
  say(byId("length"), status.length === null ? "" : ` / ${clock(status.length)}`);
  const { run } = status;
  const dark = run?.show === "";
  byId("clock").hidden = dark;
  // The time is as the schedule's zone has it, which may not be this browser's.
  say(byId("coming"), run?.until ? `Next: ${run.next || "dark"} at ${run.until.slice(dark ? 0 : 11, 19).replace("T", " ")}` : "");
  const mode = dark ? "" : status.paused ? "Paused" : status.waiting ? "Holding" : "Playing";
  say(byId("mode"), mode, mode === "Playing" ? "good" : "warn");
  const faults = status.errors.length + [...status.outputs, ...status.services].filter(({ state }) => state !== "working").length;
  say(byId("alarm"), [status.blackout && "Blackout", faults && counted(faults, "fault")].filter(Boolean).join(" · "));
}

/** @param {boolean} online */
function setOnline(online) {
  document.body.classList.toggle("offline", !online);
  byId("offline").hidden = online;
  files.setOnline(online);
}

connect({
  connected() {
    for (const follower of Object.values(followers)) follower.forget();
    setOnline(true);
  },
  lost(why) {
    setOnline(false);
    say(byId("mode"), "Offline", "bad");
    say(byId("offline"), why ? `Refused by ledseq: ${why}` : "Disconnected from ledseq. Reconnecting… Your edits are kept in this browser.");
  },
  status(status) {
    followers.show.follow(status.version);
    if (song) followers.waveform.follow(song);
    followers.rig.follow(status.rig_version);
    followers.files.follow(status.files_version);
    showHeader(status);
    for (const panel of [desk, timeline, health, files]) panel.setStatus(status);
  },
  log: (line, fault) => health.log(line, fault),
  frame(rigVersion, time, colours) {
    view.setFrame(rigVersion, colours);
    timeline.setTime(time);
  },
});
listenForKeys(desk, files);
enableSplit();
