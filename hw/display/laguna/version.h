/*
 * The project's version. The build, the package and the manual read it here.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_VERSION_H
#define LAGUNA_VERSION_H

#define CL_VERSION "1.1-dev"

#endif
