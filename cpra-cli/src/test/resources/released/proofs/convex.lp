min
-x-y-z+[-2z^2]/2
st
[x^2+x*y+y^2]<=3
z-x<=1
bounds
x free
y free
end
