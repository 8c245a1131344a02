# Writes the R files beside it, for test_r_files.py. Every value is invented.
latin <- iconv("F\u00e6r\u00f8", "UTF-8", "latin1")
frame <- data.frame(
  year = 2001:2006,
  stock = c("cod", NA, "", latin, "\u30bf\u30e9", "cod"),
  label = as.character(c(1.5, 2, 3, 4, 5, 6)),
  area = factor(c("b", "a", NA, "b", "b", "a"), levels = c("b", "a", "unused")),
  size = ordered(c("s", "l", "s", "s", NA, "l"), levels = c("s", "l")),
  ssb = c(1.5, NA, 3, 4, 5, Inf),
  hauls = c(1L, NA, 3L, 4L, 5L, 6L),
  final = c(TRUE, NA, FALSE, TRUE, TRUE, TRUE),
  row.names = letters[1:6]
)
others <- list(
  matrix = matrix(1:4, 2, dimnames = list(c("x", "y"), c("p", "q"))),
  series = ts(c(1, 2), start = 1990), words = c("a", NA, "a"), none = character(), null = NULL
)
save(frame, others, file = "columns.RData", compress = "xz")
saveRDS(frame, "columns_version_2.rds", version = 2, compress = "bzip2")
saveRDS(frame, "columns_ascii.rds", ascii = TRUE)
double <- compiler::cmpfun(function(x) 2 * x)
save(frame, double, file = "columns_beside_a_function.RData")
