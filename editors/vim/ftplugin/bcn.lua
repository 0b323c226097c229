-- Starts the language server in Neovim. Vim does not read this file.
if vim.fn.executable("bcnc-lsp") == 0 then
  return
end

local config = { name = "bcnc", cmd = { "bcnc-lsp" } }
if vim.lsp.start then
  vim.lsp.start(config)
else -- Neovim 0.7
  vim.g.bcnc_client = vim.g.bcnc_client or vim.lsp.start_client(config)
  vim.lsp.buf_attach_client(0, vim.g.bcnc_client)
end
