autocmd BufRead,BufNewFile *.bcn setfiletype bcn
