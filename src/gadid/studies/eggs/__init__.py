"""Egg production by stock structure: Scott, Marteinsdottir, Wright and Kjesbu (1999)."""
