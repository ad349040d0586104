"""Prints the seconds that MeshLab takes to make a surface from the points in an ASC file."""

import sys
import time

import numpy
import pymeshlab

meshes = pymeshlab.MeshSet()
meshes.add_mesh(pymeshlab.Mesh(numpy.loadtxt(sys.argv[1])))
start: float = time.perf_counter()
meshes.compute_normal_for_point_clouds()
meshes.generate_surface_reconstruction_screened_poisson(depth=8, threads=1)
print(time.perf_counter() - start)
