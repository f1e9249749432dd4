library(testthat)
library(baberuth)

test_check("baberuth")
