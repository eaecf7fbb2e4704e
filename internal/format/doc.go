// Package format has no code of its own. Its folders hold the readers and writers of users' files, which give plain data:
//   - audio reads songs.
//   - rhythm finds the beats and bars of a song.
//   - fseq reads and writes the sequences of xLights and Falcon Player.
//   - mapfile reads where LEDs are from other programs' layouts.
//   - xlights reads the models and controllers of an xLights show folder.
//   - wled reads what a WLED says of its LEDs and settings.
//   - marks reads the times that people note against a song.
//   - presets reads and writes the values of params that are saved under names.
//   - raster decodes pictures.
//   - video gives the frames of videos, ahead of when they are shown.
//   - ffmpeg runs that program for audio and video.
//   - filekind says what a file is, for the message that refuses it.
//   - font reads fonts, and turns text into dots.
package format
