"""From the blocks of all sheets to one project, and into the present one."""
