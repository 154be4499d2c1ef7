/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The card's state, and what each of the driver's files offers the others */

#ifndef LAGUNA_DRV_H
#define LAGUNA_DRV_H

#include <linux/hrtimer.h>
#include <linux/io.h>
#include <linux/mutex.h>
#include <linux/sizes.h>
#include <linux/spinlock.h>

#include <drm/drm_crtc.h>
#include <drm/drm_device.h>
#include <drm/drm_plane.h>
#include <drm/drm_rect.h>
#include <drm/drm_vblank_work.h>

#include "laguna_compat.h"
#include "laguna_regs.h"

#define LAGUNA_MAX_WIDTH	2048
#define LAGUNA_MAX_HEIGHT	2048
#define LAGUNA_CHARACTER	8	/* the CRTC counts pixels in eights */
#define LAGUNA_PITCH_UNIT	8
#define LAGUNA_PALETTE_SIZE	256
#define LAGUNA_CURSOR_SIZE	64
#define LAGUNA_CURSOR_BYTES	SZ_1K	/* at the very end of video memory */
#define LAGUNA_DAMAGE_RECTS	16

struct laguna_capture;

/**
 * struct laguna_chip - How the three models differ
 * @name: such as "GD5464"
 * @mmio_bar: the BAR of the registers
 * @vram_bar: the BAR of the video memory
 * @max_clock: the fastest pixel clock in kHz, at 1 to 4 bytes a pixel
 * @is_5462: it has no CSL and no RGB 5:5:5, and its own kind of V-Port
 * @is_5465: it has a second tiling register
 */
struct laguna_chip {
	const char *name;
	int mmio_bar;
	int vram_bar;
	int max_clock[4];
	bool is_5462;
	bool is_5465;
};

/**
 * struct laguna_needs - What video memory is asked to hold, besides a mode
 * @fourcc: the format of the primary plane
 * @capture_bytes: the width of each of the V-Port's two buffers, or 0
 * @capture_lines: their height
 */
struct laguna_needs {
	u32 fourcc;
	u32 capture_bytes;
	u32 capture_lines;
};

/**
 * struct laguna_layout - What lies where in video memory
 * @fourcc: the format that the CRTC reads
 * @pitch: bytes from a line to the next, in pages and capture buffers alike
 * @width: a page's width in pixels
 * @height: its height
 * @pages: 2 if flips can change the start address, or else 1
 * @capture: the V-Port's buffers, at byte @capture.x of line @capture.y
 */
struct laguna_layout {
	u32 fourcc;
	u32 pitch;
	u32 width;
	u32 height;
	u32 pages;
	struct {
		u32 x;
		u32 y;
	} capture[2];
};

struct laguna_crtc_state {
	struct drm_crtc_state base;
	struct laguna_needs needs;
	struct laguna_layout layout;
};

struct laguna_damage {
	unsigned int count;
	struct drm_rect rects[LAGUNA_DAMAGE_RECTS];
};

/**
 * struct laguna_cursor - The cursor plane, as it was last committed
 * @pixels: a copy of the image in ARGB8888, as large as @place
 * @place: where the image lies on the screen; it may stick out
 * @visible: whether any of it is to be shown
 * @in_hardware: whether the chip's cursor can show the image exactly
 * @colours: the image's two colours, if so
 * @new_image: the chip does not have @pixels yet
 * @loaded: the two colours that the chip has, or 0 for those unknown
 */
struct laguna_cursor {
	__le32 pixels[LAGUNA_CURSOR_SIZE][LAGUNA_CURSOR_SIZE];
	struct drm_rect place;
	bool visible;
	bool in_hardware;
	u32 colours[2];
	bool new_image;
	u32 loaded[2];
};

/**
 * struct laguna_screen - What is to be seen, and how far the card is with it
 * @lock: guards all of this, and the palette's and the cursor's registers
 * @fb: the primary plane's framebuffer, or NULL; the plane's state holds it
 * @pixels: the pixel of @fb that is at the screen's top left
 * @cursor: the cursor plane
 * @palette: the palette or the gamma table, in XRGB8888
 * @new_palette: the chip does not have @palette yet
 * @blank: the DAC is off until a whole picture has been drawn
 * @page: the page that is shown, or will be from the next vertical sync
 * @damage: what the present commit changes, and is yet to be drawn
 * @stale: where the other page is older than @page
 * @line: room for one line on its way to video memory
 * @work: ends a commit at the vertical sync
 * @may_wait: @work may leave the drawing to the next frame if it is late
 * @shown: @work has ended the commit
 */
struct laguna_screen {
	struct mutex lock; /* see above */
	struct drm_framebuffer *fb;
	const u8 *pixels;
	struct laguna_cursor cursor;
	u32 palette[LAGUNA_PALETTE_SIZE];
	bool new_palette;
	bool blank;
	unsigned int page;
	struct laguna_damage damage;
	struct laguna_damage stale;
	u32 line[LAGUNA_MAX_WIDTH];
	struct drm_vblank_work work;
	bool may_wait;
	bool shown;
};

/**
 * struct laguna_vblank - The search for the end of each frame
 * @lock: guards all of this, and CR11
 * @enabled: whether DRM wants to know
 * @removed: the card has gone
 * @last: when the last frame that was reported ended
 * @timer: stands in for an interrupt that does not come
 */
struct laguna_vblank {
	spinlock_t lock; /* see above */
	bool enabled;
	bool removed;
	ktime_t last;
	struct hrtimer timer;
};

/**
 * struct laguna_crc - The signature generator
 * @lock: guards all of this, and SR18
 * @source: SR18's choice of a bit, or 0 while nobody reads the results
 * @running: a sum has been started
 * @frame: the vblank at which it ends
 */
struct laguna_crc {
	spinlock_t lock; /* see above */
	u8 source;
	bool running;
	u32 frame;
};

struct laguna_device {
	struct drm_device drm;
	const struct laguna_chip *chip;
	void __iomem *mmio;
	void __iomem *vram;
	u32 vram_size;

	struct drm_plane primary_plane;
	struct drm_plane cursor_plane;
	struct drm_crtc crtc;

	/* It changes only under screen.lock, and with capture paused. */
	struct laguna_layout layout;
	struct laguna_screen screen;
	struct laguna_vblank vblank;
	struct laguna_crc crc;
	struct laguna_capture *capture;
};

static inline struct laguna_device *to_laguna(struct drm_device *drm)
{
	return container_of(drm, struct laguna_device, drm);
}

static inline struct laguna_crtc_state *
to_laguna_crtc_state(struct drm_crtc_state *state)
{
	return container_of(state, struct laguna_crtc_state, base);
}

static inline u8 laguna_read8(struct laguna_device *laguna, u32 reg)
{
	return readb(laguna->mmio + reg);
}

static inline u16 laguna_read16(struct laguna_device *laguna, u32 reg)
{
	return readw(laguna->mmio + reg);
}

static inline u32 laguna_read32(struct laguna_device *laguna, u32 reg)
{
	return readl(laguna->mmio + reg);
}

static inline void laguna_write8(struct laguna_device *laguna, u32 reg,
				 u8 value)
{
	writeb(value, laguna->mmio + reg);
}

static inline void laguna_write16(struct laguna_device *laguna, u32 reg,
				  u16 value)
{
	writew(value, laguna->mmio + reg);
}

static inline void laguna_write32(struct laguna_device *laguna, u32 reg,
				  u32 value)
{
	writel(value, laguna->mmio + reg);
}

static inline void laguna_change8(struct laguna_device *laguna, u32 reg,
				  u8 mask, u8 value)
{
	laguna_write8(laguna, reg, (laguna_read8(laguna, reg) & ~mask) | value);
}

/* laguna_chip.c */
u32 laguna_chip_memory_size(struct laguna_device *laguna);
int laguna_chip_init(struct laguna_device *laguna);
void laguna_chip_set_layout(struct laguna_device *laguna);
void laguna_chip_set_start(struct laguna_device *laguna, u32 address);
void laguna_chip_write_colour(struct laguna_device *laguna, u32 colour);
void laguna_chip_power_down(struct laguna_device *laguna);

/* laguna_connector.c */
int laguna_connector_init(struct laguna_device *laguna);

/* laguna_crc.c */
const char *const *laguna_crc_get_sources(struct drm_crtc *crtc, size_t *count);
int laguna_crc_verify_source(struct drm_crtc *crtc, const char *name,
			     size_t *values);
int laguna_crc_set_source(struct drm_crtc *crtc, const char *name);
void laguna_crc_frame_ended(struct laguna_device *laguna);
void laguna_crc_abandon(struct laguna_device *laguna);

/* laguna_crtc.c */
int laguna_crtc_init(struct laguna_device *laguna);

/* laguna_cursor.c */
u32 laguna_cursor_pixel(const struct laguna_cursor *cursor, int x, int y);
void laguna_cursor_set(struct laguna_cursor *cursor,
		       const struct drm_rect *place, const u8 *pixels, u32 pitch);
bool laguna_cursor_will_change(struct laguna_device *laguna);
void laguna_cursor_move(struct laguna_device *laguna);
void laguna_cursor_show(struct laguna_device *laguna);

/* laguna_draw.c */
void laguna_damage_add(struct laguna_damage *damage,
		       const struct drm_rect *rect);
bool laguna_draws_cursor(const struct laguna_cursor *cursor);
void laguna_draw(struct laguna_device *laguna,
		 const struct laguna_damage *damage);

/* laguna_kms.c */
int laguna_kms_init(struct laguna_device *laguna);
int laguna_reserve_capture(struct laguna_device *laguna, u32 bytes, u32 lines);

/* laguna_layout.c */
int laguna_plan_layout(const struct laguna_device *laguna,
		       const struct drm_display_mode *mode,
		       const struct laguna_needs *needs,
		       struct laguna_layout *layout);
enum drm_mode_status laguna_mode_fits(const struct laguna_device *laguna,
				      const struct drm_display_mode *mode,
				      u32 fourcc);

/* laguna_plane.c */
int laguna_planes_init(struct laguna_device *laguna);

/* laguna_screen.c */
void laguna_screen_init(struct laguna_device *laguna);
void laguna_screen_set_layout(struct laguna_device *laguna,
			      const struct laguna_layout *layout);
void laguna_screen_set_palette(struct laguna_device *laguna,
			       const struct drm_property_blob *gamma);
void laguna_screen_forget(struct laguna_device *laguna);
void laguna_screen_touch_up(struct laguna_device *laguna,
			    const struct laguna_damage *damage);
void laguna_screen_show(struct laguna_device *laguna, bool at_once);
void laguna_send_event(struct drm_crtc *crtc);

/* laguna_timing.c */
enum drm_mode_status laguna_timing_valid(const struct drm_display_mode *mode);
int laguna_timing_clock(const struct drm_display_mode *mode);
void laguna_timing_adjust(struct drm_display_mode *mode);
void laguna_timing_set(struct laguna_device *laguna,
		       const struct drm_display_mode *mode);

/* laguna_vblank.c */
int laguna_vblank_init(struct laguna_device *laguna);
void laguna_vblank_fini(struct laguna_device *laguna);
int laguna_vblank_enable(struct drm_crtc *crtc);
void laguna_vblank_disable(struct drm_crtc *crtc);
int laguna_beam_line(struct laguna_device *laguna);
bool laguna_beam_position(struct drm_crtc *crtc, bool in_vblank_irq,
			  int *vpos, int *hpos, ktime_t *stime, ktime_t *etime,
			  const struct drm_display_mode *mode);

#endif
