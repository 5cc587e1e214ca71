FROM python:3.11-slim
COPY . /source
RUN pip install --no-cache-dir --constraint /source/constraints.txt /source && rm -r /source \
    && useradd --create-home metacentre
USER metacentre
WORKDIR /home/metacentre
RUN metacentre prepare
ENTRYPOINT ["metacentre"]
