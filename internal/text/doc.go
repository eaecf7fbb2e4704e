// Package text has no code of its own. Its folders parse what people type, and word the messages that they get back:
//   - fault is the type of every error and warning about a user's file.
//   - spell finds the name that was probably meant, and puts nouns in the plural.
//   - timefmt reads and writes times such as 1:23.5.
//   - colour reads colours and palettes by name.
//   - hostname checks a host's name, and says why it cannot be looked up.
//   - qr draws a QR code in a terminal.
//   - textfile decodes a text file's bytes.
package text
