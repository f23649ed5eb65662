// The pointers of a four-slot queue. With CARELESS it accepts a push when it is full.
module fifo (input clk, input push, input pop);
  reg [1:0] head = 0, tail = 0;
  reg [2:0] count = 0;

`ifdef CARELESS
  wire put = push;
`else
  wire put = push && count != 4;
`endif

  always @(posedge clk) begin
    if (put) tail <= tail + 1;
    if (pop) head <= head + 1;
    count <= count + put - pop;
  end

  always @* begin
    assume (!(pop && count == 0));
    bounded: assert (count <= 4);
    aligned: assert (tail - head == count[1:0]);
  end
endmodule
