module unroll

go 1.26
