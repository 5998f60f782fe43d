# Usage: Rscript laplace.R INPUT.json FRAMEWORK, in a folder that holds the state-space twin.cpp. Prints the marginal
# objective at each point, and the best processor time of the objective and its gradient at one.
suppressMessages(library(TMB))
arguments <- commandArgs(trailingOnly = TRUE)
input <- jsonlite::fromJSON(arguments[1])
invisible(compile("twin.cpp", flags = "-O2", framework = arguments[2], safebounds = FALSE))
dyn.load(dynlib("twin"))
twin <- MakeADFun(input$data, input$parameters, random = "deviation", map = list(atanhRho = factor(NA)), DLL = "twin", silent = TRUE)

atEachPoint <- function() apply(input$points, 1, function(point) {
  objective <- twin$fn(point)
  twin$gr(point)
  objective
})
seconds <- function() sum(system.time(atEachPoint(), gcFirst = FALSE)[1:2]) / nrow(input$points)
result <- list(objectives = atEachPoint(), seconds = min(replicate(10, seconds())))
cat("\n", jsonlite::toJSON(result, auto_unbox = TRUE, digits = I(17)), "\n", sep = "")
