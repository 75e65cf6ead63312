// Half of the 3D-Z channel, with triangles that are mirror images of each other above and below the cylinder.
// The lift is 300 times smaller than the drag, and would otherwise be mostly the mesh's own asymmetry.
DefineConstant[ near = 0.012, far = 0.12, wake = 0.06, growth = 0.25, layers = 5 ]; H = 0.41;
Point(1) = {0, 0, 0};   Point(2) = {2.5, 0, 0};
Point(3) = {2.5, H, 0}; Point(4) = {0, H, 0};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};

// The cylinder, and the box of mirrored triangles around it.
Point(5) = {0.5, 0.2, 0};
Point(6) = {0.55, 0.2, 0}; Point(7) = {0.5, 0.25, 0}; Point(8) = {0.45, 0.2, 0}; Point(9) = {0.5, 0.15, 0};
Point(10) = {0.3, 0.2, 0}; Point(11) = {0.3, 0.36, 0}; Point(12) = {1.1, 0.36, 0};
Point(13) = {1.1, 0.2, 0}; Point(14) = {0.3, 0.04, 0}; Point(15) = {1.1, 0.04, 0};
Circle(5) = {6, 5, 7}; Circle(6) = {7, 5, 8}; Circle(7) = {6, 5, 9}; Circle(8) = {9, 5, 8};
Line(9) = {8, 10}; Line(10) = {13, 6};
Line(11) = {10, 11}; Line(12) = {11, 12}; Line(13) = {12, 13};
Line(14) = {10, 14}; Line(15) = {14, 15}; Line(16) = {15, 13};
Curve Loop(1) = {1:4}; Curve Loop(2) = {11:13, -16, -15, -14};
Curve Loop(3) = {5, 6, 9, 11:13, 10}; Curve Loop(4) = {7, 8, 9, 14:16, 10};
Plane Surface(1) = {1, 2}; Plane Surface(2) = {3}; Plane Surface(3) = {4};
Periodic Surface{3} = {2} Affine{1, 0, 0, 0, 0, -1, 0, 0.4, 0, 0, 1, 0, 0, 0, 0, 1};

Field[1] = MathEval;
Field[1].F = Sprintf("Min(Min(%g, %g + 0.2 * Max(0, Abs(x - 0.7) - 0.4)), %g + %g * (Sqrt((x - 0.5)^2 + (y - 0.2)^2) - 0.05))", far, wake, near, growth);
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
For i In {1 : layers}
  ones[i - 1] = 1; tops[i - 1] = (i / layers)^1.45;
EndFor
Extrude {0, 0, H / 2} { Surface{1:3}; Layers{ones[], tops[]}; }

e = 1e-6;
Physical Surface("inlet") = Surface In BoundingBox{-e, -1, -1, e, 1, 1};
Physical Surface("outlet") = Surface In BoundingBox{2.5 - e, -1, -1, 3, 1, 1};
Physical Surface("middle") = Surface In BoundingBox{-1, -1, H / 2 - e, 3, 1, 1};
Physical Surface("cylinder") = Surface In BoundingBox{0.44, 0.14, -1, 0.56, 0.26, 1};
Physical Surface("walls") = {1:3, Surface In BoundingBox{-1, -e, -1, 3, e, 1}, Surface In BoundingBox{-1, H - e, -1, 3, 1, 1}};
Physical Volume("fluid") = Volume{:};
Mesh.ElementOrder = 2;
