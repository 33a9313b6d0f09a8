# Times dirmult's maximum-likelihood fit of a shopper-by-brand count matrix.
suppressMessages(library(dirmult))
counts <- jsonlite::fromJSON(file("stdin"))$counts
seconds <- system.time(fit <- dirmult(counts, trace = FALSE))[["elapsed"]]
cat("\n", jsonlite::toJSON(list(ms = 1000 * seconds, attractions = fit$gamma), digits = NA, auto_unbox = TRUE), "\n")
