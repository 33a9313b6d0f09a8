# Times data.table reading a purchase log and counting each shopper's purchases of each brand.
suppressMessages(library(data.table))
setDTthreads(2)
input <- jsonlite::fromJSON(file("stdin"))
times <- numeric(input$runs)
for (run in seq_along(times)) {
  times[run] <- system.time({
    log <- fread(input$path, showProgress = FALSE)
    counts <- log[, .N, by = .(shopper, brand)]
    brands <- counts[, .(buyers = .N, purchases = sum(N)), by = brand]
  })[["elapsed"]]
}
cat("\n", jsonlite::toJSON(list(ms = 1000 * median(times), brands = brands), digits = NA, auto_unbox = TRUE), "\n")
