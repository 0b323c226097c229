-- Edits a model in Neovim, with the shipped plugin and Neovim's own client.

local patience = 30000 -- milliseconds

local function expect(what, got, want)
  assert(vim.deep_equal(got, want), what .. ": got " .. vim.inspect(got) .. ", want " .. vim.inspect(want))
end

local function lines()
  return vim.api.nvim_buf_get_lines(0, 0, -1, true)
end

-- Waits until the diagnostics mark just these pieces of the buffer.
local function expect_marks(want)
  local got
  vim.wait(patience, function()
    got = vim.tbl_map(function(d)
      return vim.diagnostic.severity[d.severity] .. " " .. lines()[d.lnum + 1]:sub(d.col + 1, d.end_col)
    end, vim.diagnostic.get(0))
    return vim.deep_equal(got, want)
  end, 10)
  expect("diagnostics", got, want)
end

-- Sends a request about the first place where a line has some text.
local function ask(method, line, text, extra)
  vim.api.nvim_win_set_cursor(0, { line, lines()[line]:find(text, 1, true) - 1 })
  local params = vim.lsp.util.make_position_params(0, "utf-16")
  params.range = { start = params.position, ["end"] = params.position }
  local _, answer = next(assert(vim.lsp.buf_request_sync(0, "textDocument/" .. method, vim.tbl_extend("force", params, extra or {}), patience)))
  assert(not answer.error and not answer.err, vim.inspect(answer))
  return answer.result
end

local function field(list, name)
  return vim.tbl_map(function(item)
    return item[name]
  end, list)
end

local function edit_a_model()
  local path = vim.env.SCRATCH .. "/tanks.bcn"
  vim.fn.writefile({
    "const N = 2",
    'input Pump[N], "💧é", Idle',
    "state Level[N]: 0..N+1",
    "for i in 0..N-1 {",
    'Level[i]\'=Level[i]+Pump[i]-("💧é"&Leek)',
    "}",
    "external Leak",
  }, path)
  vim.cmd("edit " .. vim.fn.fnameescape(path))
  expect("file type", vim.bo.filetype, "bcn")
  expect_marks({ "ERROR Leek" })

  local hover = ask("hover", 5, "Level").contents.value
  expect("hover", hover:match("[^\n]*"), "state, array; 0..3")
  expect("definition", ask("definition", 5, "Pump")[1].range.start, { line = 1, character = 6 })
  expect("references", #ask("references", 4, "i in", { context = { includeDeclaration = true } }), 4)
  expect("outline", field(ask("documentSymbol", 1, "N"), "name"), { "N", "Pump", '"💧é"', "Idle", "Level", "Leak" })
  assert(vim.tbl_contains(field(ask("completion", 5, "Leek"), "label"), "Leak"), "Leak is not offered")

  vim.lsp.util.apply_workspace_edit(ask("codeAction", 5, "Leek", { context = { diagnostics = {} } })[1].edit, "utf-16")
  expect_marks({ "INFO Idle" })
  vim.lsp.util.apply_workspace_edit(ask("rename", 5, '"', { newName = "Open" }), "utf-16")
  vim.lsp.util.apply_text_edits(ask("formatting", 1, "N", { options = { tabSize = 2, insertSpaces = true } }), vim.api.nvim_get_current_buf(), "utf-16")
  expect("text", vim.list_slice(lines(), 2), {
    "input Pump[N], Open, Idle",
    "state Level[N]: 0..N+1",
    "for i in 0..N-1 {",
    "  Level[i]' = Level[i] + Pump[i] - (Open & Leak)",
    "}",
    "external Leak",
  })

  vim.cmd("normal! Gorequire Open ^ Idle & Leak")
  expect_marks({ "WARN ^" })
end

local function colour_keywords()
  local count = 0
  for _, case in ipairs(vim.fn.readfile(vim.env.EDITORS .. "/keywords.txt")) do
    local line, want = case:match("(.*)\t(.*)")
    if line then
      vim.api.nvim_buf_set_lines(0, 0, -1, true, { line })
      local words = {}
      for column, word in line:gmatch("()(%a+)") do
        if vim.tbl_contains({ "bcnStatement", "bcnConnective", "bcnFunction" }, vim.fn.synIDattr(vim.fn.synID(1, column, 1), "name")) then
          table.insert(words, word)
        end
      end
      expect(line, #words > 0 and table.concat(words, " ") or "-", want)
      count = count + 1
    end
  end
  assert(count > 10, "too few cases")
end

local ok, fault = pcall(function()
  edit_a_model()
  colour_keywords()
end)
io.stdout:write(ok and "all steps passed\n" or fault .. "\n")
vim.cmd(ok and "qall!" or "cquit")
