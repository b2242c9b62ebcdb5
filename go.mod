module github.com/vqr/vqr

go 1.26
