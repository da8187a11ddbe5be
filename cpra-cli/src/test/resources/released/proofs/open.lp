min
[-2x^2-2y^2]/2
st
0.3x+0.7y<=3
-2.1x+0.9y<=3
1.1x-2.3y<=3
bounds
x free
y free
end
