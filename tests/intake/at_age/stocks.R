# Writes stocks.RData: invented objects with the slots of FLR's FLStock, made without FLCore.
setClass("FLQuant", contains = "array", representation(units = "character"))
slots <- c("stock.n", "harvest", "m", "mat", "stock.wt", "catch.wt", "catch.n", "landings.n", "m.spwn")
setClass("FLStock", slots = c(setNames(rep("FLQuant", 9), slots), range = "numeric"))

# A value is its quantity's own figure, times its age, plus a thousandth for each year.
quant <- function(figure, units = "NA", seasons = 1) {
  names <- list(age = 1:3, year = 2001:2010, unit = "unique", season = 1:seasons, area = "unique", iter = 1)
  new("FLQuant", array(outer(figure * 1:3, 1:10 / 1000, "+"), lengths(names), names), units = units)
}
stock <- function(plusgroup = 3, m = quant(0.1), harvest = quant(0.2, "f")) {
  new("FLStock",
    stock.n = quant(5, "10^6"), harvest = harvest, m = m, mat = quant(0.3), stock.wt = quant(400, "g"),
    catch.wt = quant(0.5, "kg"), catch.n = quant(2, "10^6"), landings.n = quant(1000, "1000"),
    m.spwn = quant(0.05), range = c(min = 1, max = 3, plusgroup = plusgroup, minfbar = 2, maxfbar = 3)
  )
}
sound <- stock()
others <- list(
  open = stock(NA), seasonal = stock(m = quant(0.1, seasons = 2)), rate = stock(harvest = quant(0.2, "hr"))
)
save(sound, others, file = "stocks.RData")
