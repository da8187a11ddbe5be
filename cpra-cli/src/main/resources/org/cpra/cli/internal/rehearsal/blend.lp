Minimize
 6 a + 16 b + c - 5 d - 9 x - 15 y
Subject To
 a + b - x - y = 0
 x + c <= 100
 y + d <= 200
 [ q * x + q * y ] - 3 a - b = 0
 [ q * x ] - 2.5 x - 0.5 c <= 0
 [ q * y ] - 1.5 y + 0.5 d <= 0
End
