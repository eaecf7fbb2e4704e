// The shapes of the API's answers, as docs/api.md gives them. The browser does not load this file.
// The type checker reads it, and ../page_types_test.go compares it with the Go types.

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
 * @property {number} media_version
 * @property {string} now
 * @property {number} time
 * @property {number | null} length
 * @property {boolean} paused
 * @property {boolean} waiting
 * @property {string} cue
 * @property {string} next_cue
 * @property {boolean} standby
 * @property {number} fade
 * @property {number} fade_left
 * @property {number | null} follow_left
 * @property {boolean} cue_removed
 * @property {boolean} locked
 * @property {boolean} edit_waits
 * @property {Record<string, number>} dims
 * @property {number} speed
 * @property {number} level
 * @property {number} volume
 * @property {{pattern: string, target: string} | null} test
 * @property {{bpm: number, source: string} | null} tempo
 * @property {{from: string, state: string, label: string, fps: number, speed: number, time: number, chase: boolean, chasing: boolean} | null} timecode
 * @property {boolean} blackout
 * @property {[number, number] | null} loop_range
 * @property {number[]} muted
 * @property {number[]} soloed
 * @property {Record<string, Value>} params
 * @property {{name: string, fade_left: number, skipped: string[]} | null} preset
 * @property {number} presets_version
 * @property {number} pixels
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
 * @property {{name: string, state: string, problem: string, pixels: number, max_fps: number}[]} outputs
 * @property {{name: string, state: string, problem: string, received: number, malformed: number}[]} services
 * @property {{show: string, files: string[], next: string, until: string | null, scheduled: boolean, override: string,
 *   slot: {name: string, line: number, playlist: string[], item: number, level: number, volume: number} | null} | null} run
 * @property {Fault[]} errors
 * @property {boolean} stale
 * @property {Fault[]} warnings
 *
 * @typedef {Place & {name: string, at: number, length: number | null, fade_in: number, fade_out: number,
 *   crossfade: number, every: number, turn: number, on_beats: boolean}} Clip
 * @typedef {Place & {name: string, blend: string, trigger: string, clips: Clip[]}} Layer
 * @typedef {Place & {name: string, at: number, hold: boolean, note: string, fade: number, delay: number,
 *   fade_up: number, fade_down: number, follow: number | null, track: boolean}} Cue
 * @typedef {{name: string, kind: string, min: number, max: number, choices: string[], default: Value}} Param
 * @typedef {{file: string, length: number, offset: number, peaks_per_second: number}} Song
 * @typedef {{source: string, bpm: number, beats_per_bar: number, first_beat: number, beats: number[]}} Tempo
 * @typedef {{version: number, title: string, script: string, length: number | null, loop: boolean, audio: Song | null, layers: Layer[],
 *   cues: Cue[], stack: boolean, params: Param[], triggers: string[], groups: string[], blackout_fade: number,
 *   tempo: Tempo | null}} Show
 * @typedef {{name: string, params: Record<string, Value>}} Preset
 * @typedef {{file: string, presets: Preset[], errors: Fault[]}} PresetList
 * @typedef {{view: string, pixels: number, pitch: number, points: number[]}} PreviewLayout
 * @typedef {{id: number, stand_ins: string[], problem: string, cure: string}} PreviewState
 * @typedef {{layout?: PreviewLayout, preview?: PreviewState}} PreviewMessage
 * @typedef {{cue: string, cues: Cue[], errors: Fault[], stale: boolean}} BlindState
 *
 * @typedef {{name: string, first: number, count: number, part: string, output: string, sent: boolean}} Fixture
 * @typedef {{version: number, pixels: number, pitch: number, head_on: boolean, fixtures: Fixture[]}} Rig
 *
 * @typedef {{name: string, type: string, optional: boolean, text: string, default: string, min: number | null,
 *   max: number | null, choices: string[], same_as: string, in_place_of: string}} Field
 * @typedef {{name: string, in: string[], type: string, text: string, params: Field[], returns: string[]}} Word
 * @typedef {{name: string, text: string, fields: Field[], call: string}} LuaClass
 * @typedef {{name: string, text: string, alternatives: {type: string, text: string}[]}} Alias
 * @typedef {{name: string, text: string, options: Field[]}} Effect
 * @typedef {{name: string, colours: string[], wrap: boolean}} Palette
 * @typedef {{words: Word[], classes: LuaClass[], aliases: Alias[], effects: Effect[], palettes: Palette[],
 *   colours: Record<string, string>}} Reference
 *
 * @typedef {{files: {path: string, role: string, version: string, unsaved: boolean}[], writable: boolean,
 *   running: string}} Listing
 * @typedef {{path: string, text: string, version: string, unsaved: boolean, conflict: boolean, disk_text: string,
 *   disk_version: string}} FileState
 *
 * @typedef {Place & {start: string, end: string, date: string, name: string, play: string[], shuffle: boolean,
 *   open: string, close: string, finish: boolean, level: number, volume: number}} PlannedSlot
 * @typedef {{name: string, file: string, set: Record<string, string>, rig: string, ok: boolean, length: number | null,
 *   fps: number, warnings: Fault[]}} ScheduledShow
 * @typedef {{ok: boolean, timezone: string, date: string, days: number, slots: PlannedSlot[], shows: ScheduledShow[],
 *   warnings: Fault[], errors: Fault[], untried?: number}} Plan
 *
 * @typedef {{name: string, line: number, duration: number | null, missing: boolean}} SlotItem
 * @typedef {Place & {name: string, from: string, to: string, days: string, dates: string, crossfade: number, shuffle: boolean,
 *   finish: boolean, level: number | null, volume: number | null, open: string, close: string, play: SlotItem[],
 *   shared_with: number[], editable: boolean, reason: Fault | null, computed: Record<string, Fault>}} Slot
 * @typedef {{latitude: number | null, longitude: number | null, timezone: string, editable: boolean,
 *   reason: Fault | null}} ScheduleLocation
 * @typedef {{file: string, version: string, unsaved: boolean, tonight: number | null, playing: boolean,
 *   location: ScheduleLocation, slots: Slot[], errors: Fault[]}} SlotList
 *
 * @typedef {{path: string, kind: string, bytes: number, modified: string}} MediaFile
 * @typedef {{name: string, extensions: string[], max_bytes: number}} MediaKind
 * @typedef {{files: MediaFile[], complete: boolean, writable: boolean, free_bytes: number, trash_bytes: number,
 *   max_bytes: number, kinds: MediaKind[]}} MediaListing
 * @typedef {{files: {path: string, original: string, bytes: number, removed: string}[]}} Trash
 * @typedef {{written: string[], unchanged: string[], trashed: string[], warnings: string[]}} Outcome
 *
 * @typedef {{log: string, fault: boolean}} LogLine
 * @typedef {{error: string, file?: FileState, reason?: Fault, needed_by?: string[], listed?: boolean}} ErrorBody
 */

export {};
