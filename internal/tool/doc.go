// Package tool has no code of its own. Its folders hold the commands that run once and report:
//   - inspect runs a show with no hardware, for check, bench and parts.
//   - export renders a show to a file.
//   - glow draws a rig as it looks in a dark room, for export and the studio.
//   - doctor checks a Raspberry Pi against a rig.
//   - identify finds a string's colour order and length.
//   - discover finds the controllers on the network, and writes a rig for them.
//   - service opens the installed service's page to the network, for setup.
//   - scaffold makes the folder of a new show.
package tool
