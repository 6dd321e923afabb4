#!/usr/bin/env python3
"""Book one mission's passes with AWS Ground Station, and tell Orbitflow what AWS says.

usage: aws_ground_station.py SETTINGS.json
needs: boto3 with AWS credentials, and Orbitflow's API key in ORBITFLOW_KEY if it has one

It has been tested against botocore's model of the service, and has never met AWS itself. See docs/bookings.md.
"""
import json
import logging
import os
import sqlite3
import sys
import time
import urllib.error
import urllib.parse
import urllib.request
import uuid
from dataclasses import dataclass
from datetime import datetime, timedelta, timezone
from pathlib import Path
from typing import Any

import boto3
import botocore.config
import botocore.exceptions

Json = dict[str, Any]

ROUND_SECONDS = 60
LOOK_BACK = timedelta(hours=6)
LOOK_AHEAD = timedelta(days=7)

# A reservation whose answer was lost is not tried again until AWS has had this long to list it.
LISTING_DELAY = timedelta(minutes=10)

MISSION_TAG = "orbitflow-mission"
REQUEST_TAG = "orbitflow-request"

GRANTED = ["SCHEDULED", "PREPASS", "PASS", "POSTPASS", "COMPLETED"]
DENIED = ["FAILED_TO_SCHEDULE", "AWS_CANCELLED"]
GIVEN_BACK = ["CANCELLING", "CANCELLED"]
STATUSES = ["SCHEDULING", *GRANTED, *DENIED, *GIVEN_BACK]

REFUSING_ERRORS = ["InvalidParameterException", "ResourceLimitExceededException"]
AWS_FAULTS = (botocore.exceptions.ClientError, botocore.exceptions.ConnectionError, botocore.exceptions.HTTPClientError)

log = logging.getLogger("aws_ground_station")


def client_for(session: boto3.Session, region: str) -> Any:
    # ReserveContact has no idempotency token, so boto3's own retry after a timeout could reserve twice.
    return session.client("groundstation", region, config=botocore.config.Config(retries={"total_max_attempts": 1}))


def text_of(moment: datetime) -> str:
    return moment.astimezone(timezone.utc).isoformat().replace("+00:00", "Z")


@dataclass(frozen=True)
class Slot:
    """A satellite's time at the station."""

    satellite: str
    start: datetime
    end: datetime

    @staticmethod
    def of(entry: Json) -> "Slot":
        return Slot(entry["satellite"], datetime.fromisoformat(entry["start"]), datetime.fromisoformat(entry["end"]))

    def overlaps(self, other: "Slot") -> bool:
        return self.satellite == other.satellite and self.start < other.end and other.start < self.end

    def as_json(self) -> Json:
        return {"satellite": self.satellite, "start": text_of(self.start), "end": text_of(self.end)}


@dataclass(frozen=True)
class Contact:
    """A contact as AWS lists it. Only one that was reserved for this mission has a request."""

    id: str
    status: str
    slot: Slot
    request: str | None


class Orbitflow:
    """One mission, over HTTP."""

    def __init__(self, url: str, mission: str) -> None:
        self.url = url.rstrip("/")
        self.mission = mission

    def call(self, path: str, event: Json | None = None) -> Any:
        headers = {"Content-Type": "application/cloudevents+json"}
        if key := os.environ.get("ORBITFLOW_KEY"):
            headers["Authorization"] = f"Bearer {key}"
        request = urllib.request.Request(self.url + path, json.dumps(event).encode() if event else None, headers)
        with urllib.request.urlopen(request, timeout=90) as answer:
            return json.load(answer)

    def bookings(self, station: str) -> list[Json]:
        path = f"/missions/{urllib.parse.quote(self.mission, safe='')}/bookings?limit=10000"
        page = self.call(path)
        entries = page["items"]
        while "next" in page:
            page = self.call(f"{path}&cursor={page['next']}")
            entries += page["items"]
        return [entry for entry in entries if entry["station"] == station]

    def tell(self, event_id: str, kind: str, data: Json, now: datetime) -> None:
        """An event that is sent again under its id changes nothing."""
        event = {"specversion": "1.0", "id": event_id, "source": "/aws-ground-station", "subject": self.mission,
                 "type": f"orbitflow.{kind}", "time": text_of(now), "data": data}
        try:
            self.call("/events", event)
        except urllib.error.HTTPError as error:
            if error.code not in (400, 409):
                raise
            log.error("Orbitflow rejects %s: %s", event_id, json.load(error)["detail"])


class Attempts:
    """The reservations that were tried. Each is on disk before AWS hears of it, so that a restart knows of it too."""

    def __init__(self, path: Path) -> None:
        self.db = sqlite3.connect(path, isolation_level=None)
        self.db.execute("CREATE TABLE IF NOT EXISTS attempts (request TEXT PRIMARY KEY, station, slot, tried REAL, refused DEFAULT 0)")

    def claim(self, request: str, station: str, slot: Slot, now: datetime) -> bool:
        """False if this request, or another for the same pass, was tried too lately for AWS to be sure to list it."""
        with self.db:
            self.db.execute("BEGIN IMMEDIATE")
            self.db.execute("DELETE FROM attempts WHERE tried < ?", [(now - 2 * LOOK_AHEAD).timestamp()])
            if any(slot.overlaps(other) for other in self.pending(station, now)):
                return False
            self.db.execute("REPLACE INTO attempts VALUES (?, ?, ?, ?, 0)", [request, station, json.dumps(slot.as_json()), now.timestamp()])
            return True

    def mark_refused(self, request: str) -> None:
        self.db.execute("UPDATE attempts SET refused = 1 WHERE request = ?", [request])

    def forget(self, request: str) -> None:
        self.db.execute("DELETE FROM attempts WHERE request = ? AND NOT refused", [request])

    def pending(self, station: str, now: datetime) -> list[Slot]:
        query = "SELECT slot FROM attempts WHERE station = ? AND NOT refused AND tried > ?"
        return [Slot.of(json.loads(slot)) for slot, in self.db.execute(query, [station, (now - LISTING_DELAY).timestamp()])]

    def refused(self, station: str) -> list[Slot]:
        return [Slot.of(json.loads(slot)) for slot, in self.db.execute("SELECT slot FROM attempts WHERE station = ? AND refused", [station])]


class Connector:
    """Keeps one of the mission's stations in step with one of AWS's."""

    def __init__(self, settings: Json, station: str, aws: Any, attempts: Attempts) -> None:
        self.orbitflow = Orbitflow(settings["url"], settings["mission"])
        self.satellites: dict[str, Json] = settings["satellites"]
        self.station = station
        self.ground_station: str = settings["stations"][station]["groundStation"]
        self.aws = aws
        self.attempts = attempts
        self.told_offers: list[Json] | None = None

    def run_round(self, now: datetime) -> None:
        """Each round starts from what both sides list now, so it mends whatever an earlier round left undone."""
        entries = self.orbitflow.bookings(self.station)
        contacts = self.contacts(now)
        for contact in contacts:
            self.report(contact, entries, now)

        # A pass that Orbitflow has only planned must be seen to be on offer before it is reserved.
        available = self.available(now)
        self.pass_offers_in(available, contacts, now)
        for entry in entries:
            if entry["state"] == "unwanted":
                self.give_back(entry, contacts, now)
        for entry in entries:
            if entry["state"] == "wanted":
                self.reserve(entry, available, contacts, now)

    def list_contacts(self, **query: Any) -> list[Json]:
        pages = self.aws.get_paginator("list_contacts").paginate(groundStation=self.ground_station, **query)
        return [contact for page in pages for contact in page.get("contactList", [])]

    def contacts(self, now: datetime) -> list[Contact]:
        satellites = {arns["satelliteArn"]: satellite for satellite, arns in self.satellites.items()}
        return [
            Contact(
                listed["contactId"],
                listed["contactStatus"],
                Slot(satellites[listed["satelliteArn"]], listed["startTime"], listed["endTime"]),
                listed["tags"].get(REQUEST_TAG) if listed.get("tags", {}).get(MISSION_TAG) == self.orbitflow.mission else None)
            for listed in self.list_contacts(statusList=STATUSES, startTime=now - LOOK_BACK, endTime=now + LOOK_AHEAD)
            if listed["satelliteArn"] in satellites]

    def available(self, now: datetime) -> list[Slot]:
        return [
            Slot(satellite, listed["startTime"], listed["endTime"])
            for satellite, arns in self.satellites.items()
            for listed in self.list_contacts(statusList=["AVAILABLE"], startTime=now, endTime=now + LOOK_AHEAD, **arns)]

    def report(self, contact: Contact, entries: list[Json], now: datetime) -> None:
        if contact.request:
            self.attempts.forget(contact.request)
        is_listed = any(entry.get("reference") == contact.id for entry in entries)
        where = {"station": self.station, **contact.slot.as_json()}
        if is_listed and contact.status in DENIED + GIVEN_BACK:
            self.tell_cancelled(contact, now)
        elif not is_listed and contact.request and contact.status in GRANTED:
            self.orbitflow.tell(f"{contact.id}/confirmed", "booking.confirmed", {**where, "reference": contact.id}, now)
        elif contact.status in DENIED + GIVEN_BACK and any(contact.request == self.request_of(entry) for entry in entries):
            self.orbitflow.tell(f"{contact.id}/refused", "booking.refused", where, now)

    def tell_cancelled(self, contact: Contact, now: datetime) -> None:
        self.orbitflow.tell(f"{contact.id}/cancelled", "booking.cancelled", {"station": self.station, "reference": contact.id}, now)

    def pass_offers_in(self, available: list[Slot], contacts: list[Contact], now: datetime) -> None:
        """AWS stops offering what we have asked for, which Orbitflow must keep. It may still offer what it has denied us."""
        asked = [contact.slot for contact in contacts if contact.request and contact.status == "SCHEDULING"]
        denied = [contact.slot for contact in contacts if contact.status in DENIED] + self.attempts.refused(self.station)
        slots = {slot for slot in available if not any(slot.overlaps(other) for other in denied)}
        slots.update(asked + self.attempts.pending(self.station, now))
        offers = [slot.as_json() for slot in sorted(slots, key=lambda slot: (slot.start, slot.end, slot.satellite))]
        if offers != self.told_offers:
            self.orbitflow.tell(str(uuid.uuid4()), "offers.updated", {"station": self.station, "offers": offers}, now)
            self.told_offers = offers

    def give_back(self, entry: Json, contacts: list[Contact], now: datetime) -> None:
        for contact in contacts:
            if contact.id == entry.get("reference") and contact.status == "SCHEDULED":
                try:
                    self.aws.cancel_contact(contactId=contact.id)
                except AWS_FAULTS as fault:
                    log.warning("%s may not be cancelled: %s", contact.id, fault)
                else:
                    self.tell_cancelled(contact, now)

    @staticmethod
    def request_of(entry: Json) -> str:
        """An entry keeps its id when its times change, and AWS takes that for another request."""
        return f"{entry['id']}/{entry['start']}/{entry['end']}"

    def reserve(self, entry: Json, available: list[Slot], contacts: list[Contact], now: datetime) -> None:
        request, slot = self.request_of(entry), Slot.of(entry)
        is_answered = any(contact.request == request for contact in contacts) or slot in self.attempts.refused(self.station)
        is_held = any(contact.slot.overlaps(slot) and contact.status not in DENIED + GIVEN_BACK for contact in contacts)
        is_on_offer = any(offer.overlaps(slot) and offer.start <= slot.start and slot.end <= offer.end for offer in available)
        if is_answered or is_held or not is_on_offer or not self.attempts.claim(request, self.station, slot, now):
            return
        try:
            self.aws.reserve_contact(
                groundStation=self.ground_station, startTime=slot.start, endTime=slot.end, **self.satellites[slot.satellite],
                tags={MISSION_TAG: self.orbitflow.mission, REQUEST_TAG: request})
        except AWS_FAULTS as fault:
            log.warning("%s may not be reserved: %s", request, fault)
            if isinstance(fault, botocore.exceptions.ClientError) and fault.response["Error"]["Code"] in REFUSING_ERRORS:
                self.attempts.mark_refused(request)
                self.orbitflow.tell(f"{request}/refused", "booking.refused", {"station": self.station, **slot.as_json()}, now)


def main(settings_path: Path) -> None:
    logging.basicConfig(format="%(asctime)s %(message)s")
    settings = json.loads(settings_path.read_bytes())
    session, attempts = boto3.Session(), Attempts(settings_path.with_suffix(".attempts.db"))
    connectors = [
        Connector(settings, station, client_for(session, place["region"]), attempts) for station, place in settings["stations"].items()]
    while True:
        for connector in connectors:
            try:
                connector.run_round(datetime.now(timezone.utc))
            except (*AWS_FAULTS, OSError) as fault:
                log.warning("%s is left for the next round: %s", connector.station, fault)
        time.sleep(ROUND_SECONDS)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]))
