# Writes falling.rds: invented rows, with years that R stores as a falling sequence.
saveRDS(data.frame(year = 2001:1996, area = addNA(factor(c("b", NA, "a", "b", "a", NA)))), "falling.rds")
