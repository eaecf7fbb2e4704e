// Package lua has no code of its own. Its folders hold what runs Lua safely and fast:
//   - luasrc compiles a file for gopher-lua.
//   - luaedit changes the calls and tables of a file in place.
//   - sandbox runs it there, within limits, and words its errors.
//   - options reads the table that a word such as clip is given.
//   - builtin defines each function on numbers once, for every way of running.
//   - shade makes the engine's shaders of Lua functions, and chooses how each runs.
//   - wide runs a shader once for all its pixels.
//   - object, bytecode, fast and jit are the values, instructions, interpreter and compiler of Lua that runs in order.
//   - sequence is the shader behind the word of that name, which plays an .fseq file, and behind input.
//   - reference describes the Lua API, for editors, the studio and the manual.
package lua
