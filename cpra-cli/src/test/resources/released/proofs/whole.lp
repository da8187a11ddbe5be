min
2x+2y+4b+[2x^2+2y^2-6x*y-4b*y]/2
st
3x+2y+b<=11
x-y>=-3
bounds
-4<=x<=4
-4<=y<=4
general
x y
binary
b
end
