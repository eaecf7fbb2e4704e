// Package compute has no code of its own. Its folders get the most from the machine, with no Lua:
//   - vec has the vector kernels.
//   - plan records arithmetic on batches of pixels, and replays it as kernel calls.
//   - fused turns a whole plan into vector machine code.
//   - native turns a graph of simple operations into machine code.
//   - duty turns colours into the bytes that LEDs are sent, with kernels of its own.
//   - canvas is a picture that a show draws on.
//   - cores counts the cores that a frame may use, and keeps room for the outputs to run beside it.
//   - alarm wakes a goroutine at a set time, with fewer wake-ups than a Go timer takes.
//   - udp sends many datagrams in one system call.
//   - lan knows this machine's addresses and the networks on which it can multicast, and listens there.
//   - mdns finds .local names and services.
package compute
