# Randomizes the birds of the Sipoo archipelago, and leaves them in a file for the Python demo.
library(baberuth)
data(sipoo, package = "vegan")
write.csv(sipoo, commandArgs(TRUE)[1])

cat("\n== R ==\n")
nulls <- babe_ruth(sipoo, n = 1000, seed = 1)
print(nulls)
print(nulls[14:18, 1:6, 1])
cat("All keep the totals:", all(colSums(nulls) == colSums(sipoo)) &&
      all(apply(nulls, 3, rowSums) == rowSums(sipoo)), "\n\n")
print(null_test(sipoo, c("c_score", "nodf"), seed = 1))
