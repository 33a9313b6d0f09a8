# Times NBDdirichlet's fit with its four summary tables.
suppressMessages(library(NBDdirichlet))
input <- jsonlite::fromJSON(file("stdin"))
category <- input$summary$category
brands <- input$summary$brands
times <- numeric(input$runs)
for (run in seq_along(times)) {
  # Processor time, which for one thread is the elapsed time less any wait for a busy machine.
  times[run] <- sum(system.time({
    model <- dirichlet(category$penetration, category$purchaseFrequency, brands$marketShare, brands$penetration,
                       brands$name, nstar = input$nstar)
    tables <- summary(model, digits = 10)
  })[c("user.self", "sys.self")])
}
cat("\n", jsonlite::toJSON(list(ms = 1000 * median(times), S = model$S, penetration = tables$buy$pen.brand),
                           digits = NA, auto_unbox = TRUE), "\n")
