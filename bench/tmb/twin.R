# Usage: Rscript twin.R INPUT.json, in a folder that holds twin.cpp. Prints the objective, its gradient and the best
# processor time of one gradient, whose forward sweep computes the objective too.
suppressMessages(library(TMB))
input <- jsonlite::fromJSON(commandArgs(trailingOnly = TRUE)[1])
if (!file.exists(dynlib("twin"))) invisible(compile("twin.cpp", flags = "-O2", framework = "TMBad", safebounds = FALSE))
dyn.load(dynlib("twin"))
input$parameters$velocity <- as.numeric(input$parameters$velocity)
twin <- MakeADFun(input$data, input$parameters, DLL = "twin", silent = TRUE)

# TMB reuses a sweep at the same point, so two points take turns.
points <- list(twin$par, twin$par * (1 + 1e-9))
seconds <- function(calls) {
  sum(system.time(for (call in seq_len(calls)) twin$gr(points[[call %% 2 + 1]]), gcFirst = FALSE)[1:2]) / calls
}
calls <- 2
while (seconds(calls) * calls < 0.2) calls <- calls * 2
result <- list(objective = twin$fn(twin$par), gradient = as.vector(twin$gr(twin$par)), seconds = min(replicate(10, seconds(calls))))
cat("\n", jsonlite::toJSON(result, auto_unbox = TRUE, digits = I(17)), "\n", sep = "")
