// The shapes of the API's answers, as docs/api.md gives them. Only the type checker reads this file.

/**
 * @typedef {number | string | boolean} Value
 * @typedef {{file: string, line: number}} Place
 * @typedef {Place & {problem: string, cure: string}} Fault
 * @typedef {"wide" | "native" | "portable" | "interpreted" | ""} Path
 * @typedef {Place & {role: "shader" | "frame" | "level", path: Path, reason: string}} LuaFunction
 *
 * @typedef {object} Status
 * @property {string} title
 * @property {number} version
 * @property {number} rig_version
 * @property {number} files_version
 * @property {number} time
 * @property {number | null} length
 * @property {boolean} paused
 * @property {boolean} waiting
 * @property {string} cue
 * @property {string} next_cue
 * @property {number} speed
 * @property {number} level
 * @property {boolean} blackout
 * @property {[number, number] | null} loop_range
 * @property {number[]} muted
 * @property {number[]} soloed
 * @property {Record<string, Value>} params
 * @property {number} fps
 * @property {number} target_fps
 * @property {number} show_fps
 * @property {string} bound_by
 * @property {string} slow
 * @property {number} frame_ms
 * @property {{ms: number}[]} layers
 * @property {(Place & {wide: boolean, reason: string})[]} shaders
 * @property {LuaFunction[]} functions
 * @property {{name: string, limit: number | null, amps: number, wanted: number, scale: number}[]} supplies
 * @property {{name: string, state: string, pixels: number, max_fps: number | null}[]} outputs
 * @property {{name: string, state: string, problem: string, received: number, malformed: number}[]} services
 * @property {{show: string, files: string[], next: string, until: string | null} | null} run
 * @property {Fault[]} errors
 * @property {boolean} stale
 * @property {Fault[]} warnings
 *
 * @typedef {Place & {name: string, at: number, length: number | null, fade_in: number, fade_out: number,
 *   crossfade: number, every: number, turn: number}} Clip
 * @typedef {Place & {name: string, blend: string, trigger: string, clips: Clip[]}} Layer
 * @typedef {{name: string, at: number, hold: boolean}} Cue
 * @typedef {{name: string, kind: string, min: number, max: number, choices: string[], default: Value}} Param
 * @typedef {{file: string, length: number, peaks_per_second: number}} Song
 * @typedef {{length: number | null, audio: Song | null, layers: Layer[], cues: Cue[], params: Param[], triggers: string[]}} Show
 *
 * @typedef {{version: number, pixels: number, pitch: number, fixtures: {name: string, first: number, count: number}[]}} Rig
 *
 * @typedef {{files: {path: string, role: string, unsaved: boolean}[], writable: boolean}} Listing
 * @typedef {{text: string, version: string, unsaved: boolean, conflict: boolean, disk_text: string,
 *   disk_version: string}} FileState
 */

export {};
