/*
 * The protocol's Blt
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#include "gop.h"

typedef struct Rows {
    u8 *first;
    UINTN pitch;
} Rows;

typedef struct Request {
    EFI_GRAPHICS_OUTPUT_BLT_OPERATION operation;
    Point from, to, size;
    Rows buffer;
} Request;

/* No sum is made, since one could wrap. */
static bool is_within(UINTN first, UINTN count, UINTN limit)
{
    return count && first < limit && count <= limit - first;
}

static bool is_on_screen(const Gop *gop, Point at, Point size)
{
    return is_within(at.x, size.x, gop->Mode->Info->HorizontalResolution) &&
           is_within(at.y, size.y, gop->Mode->Info->VerticalResolution);
}

static bool is_valid(const Gop *gop, const Request *r)
{
    switch (r->operation) {
    case EfiBltVideoFill:
    case EfiBltBufferToVideo:
        return r->buffer.first && is_on_screen(gop, r->to, r->size);
    case EfiBltVideoToBltBuffer:
        return r->buffer.first && is_on_screen(gop, r->from, r->size);
    case EfiBltVideoToVideo:
        return is_on_screen(gop, r->from, r->size) &&
               is_on_screen(gop, r->to, r->size);
    default:
        return false;
    }
}

static u8 *row_at(Rows rows, Point at, UINTN row)
{
    return rows.first + (at.y + row) * rows.pitch + at.x * PIXEL_BYTES;
}

static void transfer(Rows to, Rows from, const Request *r)
{
    for (UINTN row = 0; row < r->size.y; row++) {
        memcpy(row_at(to, r->to, row), row_at(from, r->from, row),
               r->size.x * PIXEL_BYTES);
    }
}

static bool perform(const Gop *gop, const Request *r)
{
    Rows screen = { (u8 *)gop->Mode->FrameBufferBase,
                    gop->Mode->Info->PixelsPerScanLine * PIXEL_BYTES };

    switch (r->operation) {
    case EfiBltVideoFill:
        return engine_fill(r->to, r->size, *(u32 *)r->buffer.first);
    case EfiBltVideoToVideo:
        return engine_copy(r->to, r->from, r->size);
    case EfiBltBufferToVideo:
        transfer(screen, r->buffer, r);
        return true;
    default:
        transfer(r->buffer, screen, r);
        return true;
    }
}

EFI_STATUS EFIAPI gop_blt(Gop *this, EFI_GRAPHICS_OUTPUT_BLT_PIXEL *buffer,
                          EFI_GRAPHICS_OUTPUT_BLT_OPERATION operation,
                          UINTN from_x, UINTN from_y, UINTN to_x, UINTN to_y,
                          UINTN width, UINTN height, UINTN delta)
{
    Request request = {
        .operation = operation,
        .from = { from_x, from_y },
        .to = { to_x, to_y },
        .size = { width, height },
        .buffer = { (u8 *)buffer, delta ?: width * PIXEL_BYTES },
    };
    /* Or a timer's handler could draw in the middle of this. */
    EFI_TPL level = boot->RaiseTPL(TPL_NOTIFY);
    EFI_STATUS status = !is_valid(this, &request) ? EFI_INVALID_PARAMETER
                        : perform(this, &request) ? EFI_SUCCESS
                                                  : EFI_DEVICE_ERROR;

    boot->RestoreTPL(level);
    return status;
}
