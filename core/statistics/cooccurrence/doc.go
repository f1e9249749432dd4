// Package cooccurrence holds the statistics that ask whether species meet or avoid each other.
package cooccurrence
