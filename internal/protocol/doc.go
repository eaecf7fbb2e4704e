// Package protocol has no code of its own. Its folders hold the layouts of packets, as bytes in and out, with no sockets:
//   - packet writes sACN, Art-Net, DDP and Open Pixel Control, and reads the first three.
//   - artpoll asks Art-Net nodes who they are, and reads their replies.
//   - syncpacket reads and writes MultiSync.
//   - timecode reads LTC, MIDI Time Code and ArtTimeCode.
//   - osc reads and writes Open Sound Control.
//   - midi reads MIDI and MIDI Show Control.
package protocol
