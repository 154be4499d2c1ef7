// SPDX-License-Identifier: GPL-2.0-or-later

/**
 * DOC: Keeping time with the source
 *
 * A poll tells only that a field ended between two looks. Once the source's
 * period is known, that span predicts the next one. So the driver starts to
 * look just before it, needs only a few looks, and keeps the overlap of what it
 * predicted and what it saw. A field outside the prediction shows that the
 * source has been changed. The period gets more precise with every field, so a
 * look that comes late spoils no timestamp.
 */

#include <linux/gcd.h>
#include <linux/math64.h>
#include <linux/minmax.h>

#include "laguna_capture.h"

/* Between looks: for any sign of life, for a first period, and when due */
#define IDLE_INTERVAL		(1900 * NSEC_PER_USEC)
#define SEARCH_INTERVAL		(250 * NSEC_PER_USEC)
#define DUE_INTERVAL		(100 * NSEC_PER_USEC)

/* How far from the prediction a field may be, and when to start looking */
#define JITTER			(200 * NSEC_PER_USEC)
#define HEAD_START		(300 * NSEC_PER_USEC)

/* The source's clock and ours may wander apart by one part in this. */
#define WANDER			1024

/* 29.97 and 30 frames a second differ by one part in 1000. */
#define PRECISION		2000

/* A measured rate is taken for a customary one within one part in this. */
#define CUSTOMARY		200

#define LONGEST_PERIOD		(350 * NSEC_PER_MSEC)

/* When to give up: after so many fields, or so many changes of the source */
#define MOST_SEARCHED		96
#define MOST_REFINED		24
#define ATTEMPTS		3

static s64 span(const struct laguna_field *field)
{
	return field->latest - field->earliest;
}

static ktime_t middle(const struct laguna_field *field)
{
	return field->earliest + (span(field) >> 1);
}

/* What two fields say of the period, if they are @count apart */
static void estimate(struct laguna_cadence *cadence,
		     const struct laguna_field *first,
		     const struct laguna_field *last, unsigned int count)
{
	s64 error = div_s64(span(first) + span(last), 2 * count);

	if (error < cadence->error) {
		cadence->period = div_s64(middle(last) - middle(first), count);
		cadence->error = error;
	}
}

static void learn_from(struct laguna_cadence *cadence,
		       const struct laguna_field *field)
{
	u64 since = max_t(s64, middle(field) - cadence->time, 0);
	u64 fields = DIV64_U64_ROUND_CLOSEST(since, cadence->period);
	ktime_t expected = cadence->time + fields * cadence->period;

	cadence->time = clamp(expected, field->earliest, field->latest);

	if (field->elapsed && cadence->error) {
		cadence->count += field->elapsed;
		estimate(cadence, &cadence->first, field, cadence->count);
	}
	/* Count afresh after a start, or from a much better timed field. */
	if (!field->elapsed ||
	    span(&cadence->first) > 2 * max(span(field), DUE_INTERVAL)) {
		cadence->first = *field;
		cadence->count = 0;
	}
}

/* Narrow @field to what @last predicts. Returns false if it does not fit. */
static bool fits(struct laguna_field *field, const struct laguna_field *last,
		 s64 shortest, s64 longest)
{
	ktime_t earliest, latest;
	s64 elapsed;

	/* The buffer bit has changed, so the number of fields is odd. */
	elapsed = div64_s64(field->latest + JITTER - last->earliest, shortest);
	if (!(elapsed & 1))
		elapsed = max_t(s64, elapsed - 1, 1);

	earliest = last->earliest + elapsed * shortest;
	latest = last->latest + elapsed * longest;
	if (earliest > field->latest + JITTER ||
	    latest < field->earliest - JITTER)
		return false;

	earliest = clamp(earliest, field->earliest, field->latest);
	field->latest = clamp(latest, field->earliest, field->latest);
	field->earliest = earliest;
	field->elapsed = elapsed;
	return true;
}

/**
 * laguna_cadence_follow() - wait for the next field of a known source
 * @vport: which has been started
 * @cadence: the source's, which becomes more precise
 * @field: the last field, or zeros; on return, the new one
 *
 * Return: 0, -ENOLINK if the source has stopped or changed, or -EINTR.
 */
int laguna_cadence_follow(struct laguna_vport *vport,
			  struct laguna_cadence *cadence,
			  struct laguna_field *field)
{
	s64 drift = cadence->error + div_s64(cadence->period, WANDER);
	s64 shortest = cadence->period - drift;
	s64 longest = cadence->period + drift;
	const struct laguna_field last = *field;
	int ret;

	ret = laguna_vport_wait(vport, last.earliest + shortest - HEAD_START,
				DUE_INTERVAL, longest + (longest >> 2), field);
	if (ret)
		return ret;
	if (field->interlaced && !cadence->interlaced)
		return -ENOLINK;

	field->earliest = max(field->earliest, field->latest - longest);
	if (field->run == last.run) {
		if (cadence->interlaced && field->bottom == last.bottom)
			return -ENOLINK;
		if (!fits(field, &last, shortest, longest))
			return -ENOLINK;
	}
	learn_from(cadence, field);
	return 0;
}

/* Like laguna_vport_copy(), which by itself would miss two further fields. */
bool laguna_cadence_copy(struct laguna_vport *vport,
			 const struct laguna_cadence *cadence,
			 const struct laguna_field *field,
			 const struct laguna_lines *lines)
{
	return laguna_vport_copy(vport, field, lines) &&
	       ktime_get() < field->earliest +
				     2 * (cadence->period - cadence->error) -
				     JITTER;
}

/* An empty window needs no memory, and suits any kind of source. */
static int first_field(struct laguna_vport *vport, struct laguna_field *field)
{
	laguna_vport_start(vport, &(struct laguna_window){});
	return laguna_vport_wait(vport, 0, IDLE_INTERVAL, LONGEST_PERIOD,
				 field);
}

/* Whether there is a signal: 0, -ENOLINK or -EINTR */
int laguna_cadence_detect(struct laguna_vport *vport)
{
	struct laguna_field field;
	int ret = first_field(vport, &field);

	laguna_vport_stop(vport);
	return ret;
}

/* Find two fields that were watched too closely for others to lie between. */
static int measure_roughly(struct laguna_vport *vport,
			   struct laguna_cadence *cadence,
			   struct laguna_field *field)
{
	unsigned int i;

	for (i = 0; i < MOST_SEARCHED; i++) {
		const struct laguna_field last = *field;
		s64 doubt;
		int ret;

		ret = laguna_vport_wait(vport, 0, SEARCH_INTERVAL,
					LONGEST_PERIOD, field);
		if (ret)
			return ret;

		doubt = max(span(&last), field->unwatched);
		if (field->run != last.run ||
		    4 * doubt >= field->latest - last.earliest)
			continue;

		*cadence = (struct laguna_cadence){
			.error = S64_MAX,
			.interlaced = field->bottom != last.bottom,
			.time = middle(field),
			.first = *field,
		};
		estimate(cadence, &last, field, 1);
		return 0;
	}
	return -ENOLINK;
}

static int refine(struct laguna_vport *vport, struct laguna_cadence *cadence,
		  struct laguna_field *field)
{
	unsigned int i;

	for (i = 0; i < MOST_REFINED; i++) {
		int ret = laguna_cadence_follow(vport, cadence, field);

		if (ret || cadence->error * PRECISION < cadence->period)
			return ret;
	}
	return 0;
}

/**
 * laguna_cadence_measure() - time an unknown source
 * @vport: which is left stopped
 * @cadence: the result
 *
 * Return: 0, -ENOLINK if there is no steady signal, or -EINTR.
 */
int laguna_cadence_measure(struct laguna_vport *vport,
			   struct laguna_cadence *cadence)
{
	struct laguna_field field;
	unsigned int i;
	int ret;

	for (i = 0; i < ATTEMPTS; i++) {
		ret = first_field(vport, &field);
		if (!ret)
			ret = measure_roughly(vport, cadence, &field);
		if (ret)
			break;
		ret = refine(vport, cadence, &field);
		if (ret != -ENOLINK)
			break;
	}
	laguna_vport_stop(vport);
	return ret;
}

static s64 distance(struct v4l2_fract interval, s64 ns)
{
	s64 numerator = (s64)interval.numerator * NSEC_PER_SEC;

	return abs(div_s64(numerator, interval.denominator) - ns);
}

/* Rates are mostly whole, or for NTSC's sake 1000/1001 of a multiple of 6. */
struct v4l2_fract
laguna_cadence_frame_interval(const struct laguna_cadence *cadence)
{
	s64 frame = cadence->period << cadence->interlaced;
	s64 tolerance = (cadence->error << cadence->interlaced) +
			div_s64(frame, CUSTOMARY);
	u32 rate = max_t(u32, DIV64_U64_ROUND_CLOSEST(NSEC_PER_SEC, frame), 1);
	struct v4l2_fract best = { 1, rate }, ntsc = { 1001, 1000 * rate };
	u32 us = div_s64(frame, NSEC_PER_USEC), common = gcd(us, USEC_PER_SEC);

	if (rate >= 24 && rate % 6 == 0 &&
	    distance(ntsc, frame) < distance(best, frame))
		best = ntsc;
	if (distance(best, frame) <= tolerance)
		return best;
	return (struct v4l2_fract){ us / common, USEC_PER_SEC / common };
}
