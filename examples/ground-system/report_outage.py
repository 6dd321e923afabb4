#!/usr/bin/env python3
"""Tell Orbitflow over RabbitMQ that a station is down, and print how the schedule changes.

usage: report_outage.py MISSION STATION [TIME]
needs: the pika package, and the broker's address in ORBITFLOW_BUS if it is not amqp://localhost
"""
import json
import os
import sys
import uuid

import pika

WAIT_SECONDS = 120


def describe(activity):
    return f"{activity['satellite']} {activity['type']} {activity.get('target') or activity['station']} at {activity['start']}"


def main(mission, station, time=None):
    event = {"specversion": "1.0", "id": str(uuid.uuid4()), "source": f"/ground/{station}", "subject": mission,
             "type": "orbitflow.station.down", "data": {"station": station}, **({"time": time} if time else {})}

    with pika.BlockingConnection(pika.URLParameters(os.environ.get("ORBITFLOW_BUS", "amqp://localhost"))) as connection:
        channel = connection.channel()
        channel.confirm_delivery()

        # Listen before sending, so that the answer cannot be missed.
        inbox = channel.queue_declare("", exclusive=True).method.queue
        channel.queue_bind(inbox, "orbitflow.announcements", routing_key="#")
        properties = pika.BasicProperties(content_type="application/cloudevents+json", delivery_mode=2)
        channel.basic_publish("orbitflow.events", "", json.dumps(event), properties, mandatory=True)

        for _, _, body in channel.consume(inbox, auto_ack=True, inactivity_timeout=WAIT_SECONDS):
            if body is None:
                sys.exit(f"no answer in {WAIT_SECONDS} s")
            answer = json.loads(body)
            data = answer["data"]
            if any(cause.get("id") == event["id"] for cause in data.get("events", [data])):
                break

    if answer["type"] != "orbitflow.schedule.published":
        sys.exit(f"{answer['type']}: {data['reason']}")
    change = data["change"]
    for kind in ("added", "removed"):
        for activity in change[kind]:
            print(f"{kind:8}{describe(activity)}")
    for kind in ("moved", "cut", "resized"):
        for pair in change[kind]:
            print(f"{kind:8}{describe(pair['before'])}")
    print(f"revision {data['revision']}: objective {data['objective']:.2f}, {change['unchanged']} activities unchanged")


if __name__ == "__main__":
    if len(sys.argv) not in (3, 4):
        sys.exit(__doc__)
    main(*sys.argv[1:])
