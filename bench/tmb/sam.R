# Usage: Rscript sam.R FOLDER. Fits the stock in that folder with SAM, with its standard errors, and prints its objective.
suppressMessages(library(stockassessment))
setwd(commandArgs(trailingOnly = TRUE)[1])
files <- c(
  surveys = "survey", residual.fleets = "cn", prop.mature = "mo", stock.mean.weight = "sw", catch.mean.weight = "cw",
  dis.mean.weight = "dw", land.mean.weight = "lw", prop.f = "pf", prop.m = "pm", natural.mortality = "nm", land.frac = "lf"
)
data <- do.call(setup.sam.data, lapply(files, function(name) read.ices(paste0(name, ".dat"))))
configuration <- loadConf(data, "model.cfg", patch = TRUE)
fit <- sam.fit(data, configuration, defpar(data, configuration), silent = TRUE)
cat("\n", format(fit$opt$objective, digits = 12), "\n", sep = "")
