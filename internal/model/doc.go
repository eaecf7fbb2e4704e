// Package model has no code of its own. Its folders hold the plain data that the rest of ledseq passes around:
//   - wiring is what a rig file says about fixtures, outputs and supplies.
//   - channelmap says which channels of a sequence belong to each pixel.
//   - dmx works out the bytes of a DMX fixture that has extra colours, fine bytes or named channels.
//   - beat says where in time a show's beats fall.
//   - smpte counts and labels the frames of timecode.
//   - param is the values that an operator can change while a show plays.
//   - command is the player's commands, as people write them.
package model
