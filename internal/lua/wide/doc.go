// Package wide runs a Lua shader once for all its pixels, and records the arithmetic as a plan.
//
// Each frame, a [Planner] evaluates the shader's syntax tree against the live Lua state. What is the
// same for every pixel is simply computed: upvalues are read, constant tables indexed, helpers
// entered and counted loops unrolled. What depends on the pixel becomes nodes of a [plan.Builder].
// Nothing is carried from one frame's plan to the next, so changes to the state are seen at once.
//
// Where pixels disagree at a branch, each side is evaluated under its mask, and variables are merged
// with selects where the paths meet again (join.go). A value that is not always of one kind keeps a
// list of what it may be, and an index that says which for each pixel (mixed.go). A table indexed by
// the pixel is copied to a column and gathered from (column.go), until it changes (snapshot.go). From
// then on the pixels read it where it lies (live.go).
//
// Loops and recursion that pixels leave at different times are unrolled too, up to a limit, with a
// trap for the pixels that want more. If it springs, the limit is raised and the frame planned again.
// So a plan has no jumps, and a loop's counter stays one number.
//
// The planner changes nothing outside the call. A variable that each pixel writes before it reads is
// kept as a local is (scratch.go). Any other side effect, or a Lua error, becomes a trap. If any pixel
// reaches it, that frame of the shader is run in order, which also words the error.
package wide
