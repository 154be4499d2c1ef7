/*
 * Find the card, and say what it is
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include <stdio.h>
#include "lib/card.h"

int main(void)
{
    Card card = card_open();

    printf("%s: CL-GD546%c with %u MB\n", card.address,
           card.device_id == GD5462 ? '2' : card.device_id == GD5464 ? '4'
                                                                     : '5',
           card.megabytes);
    return 0;
}
