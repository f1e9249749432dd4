first_null <- function(m) .Call("first_null", m, PACKAGE = "client")
