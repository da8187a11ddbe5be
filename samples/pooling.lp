\ Haverly's first pooling problem (SIGMAP Bulletin 25, 1978). The best profit is 400.
\ Crudes a and b, with 3% and 1% sulphur, are mixed in a pool; crude c, with 2%, is not.
\ Products x and y may hold at most 2.5% and 1.5%.
Maximize
 profit: 9 pool_x + 15 pool_y - c_x + 5 c_y - 6 a - 16 b
Subject To
 pool_flow:    a + b - pool_x - pool_y = 0
 pool_sulphur: 3 a + b - [ sulphur * pool_x + sulphur * pool_y ] = 0
 x_sulphur:    [ sulphur * pool_x ] - 2.5 pool_x - 0.5 c_x <= 0
 y_sulphur:    [ sulphur * pool_y ] - 1.5 pool_y + 0.5 c_y <= 0
 x_demand:     pool_x + c_x <= 100
 y_demand:     pool_y + c_y <= 200
Bounds
 1 <= sulphur <= 3
End
