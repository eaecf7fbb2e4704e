-- The parts of a canvas that take something other than numbers: a pixel, or a boolean.

---The shader of `shader = screen`, which stretches the canvas over the target.
---@param screen Canvas
---@return Shader
local function shader(screen)
  local cols, rows = screen.cols, screen.rows
  return function(p, _, c)
    if rows == 1 and (c.rows == 1 or cols == c.n) then return screen(p.u, 0.5) end -- along the wire
    if c.rows == 1 then return screen(p.x, p.y) end -- no grid, so by where each LED is
    return screen((p.col - 0.5) / c.cols, 1 - (p.row - 0.5) / c.rows)
  end
end

---The method `shift`, from its two forms.
---@param plain fun(screen: Canvas, right: number, down?: number)
---@param wrapping fun(screen: Canvas, right: number, down?: number)
---@return fun(screen: Canvas, right: number, down?: number, wrap?: boolean)
local function shift(plain, wrapping)
  return function(screen, right, down, wrap)
    local move = wrap and wrapping or plain
    move(screen, right, down)
  end
end

return { shader = shader, shift = shift }
