// Package text has no code of its own. Its folders hold what people type, and how faults are told to them:
//   - fault is the one shape of an error or warning about a user's file.
//   - spell finds the name that was probably meant, and words counts.
//   - timefmt reads and writes times such as 1:23.5.
//   - colour reads colours and palettes by name.
//   - textfile decodes a text file's bytes.
package text
